sources = files('holds_test.cpp')
subjects = [ipp]
