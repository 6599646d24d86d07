sources = files('lpd_protocol_test.cpp', 'untyped_data_test.cpp')
subjects = [legacy]
