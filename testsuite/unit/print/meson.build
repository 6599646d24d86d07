sources = files('formats_test.cpp', 'frames_test.cpp', 'options_test.cpp')
subjects = [print]
