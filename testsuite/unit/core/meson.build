sources = files('link_test.cpp', 'plain_text_test.cpp', 'units_test.cpp')
subjects = [core]
