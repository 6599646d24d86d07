sources = files('plain_text_test.cpp', 'settings_test.cpp', 'stored_file_test.cpp')
subjects = [queue]
