sources = files('options_test.cpp')
subjects = [print]
