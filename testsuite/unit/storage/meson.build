sources = files('stored_file_test.cpp')
subjects = [storage]
