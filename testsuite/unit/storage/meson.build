sources = files('spool_test.cpp', 'stored_file_test.cpp')
subjects = [storage]
