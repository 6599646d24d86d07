sources = files('holds_test.cpp', 'request_reader_test.cpp')
subjects = [ipp]
