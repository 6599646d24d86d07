sources = files('formats_test.cpp', 'options_test.cpp')
subjects = [print]
