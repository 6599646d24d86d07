sources = files('link_test.cpp', 'units_test.cpp')
subjects = [core]
