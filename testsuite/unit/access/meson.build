# The rest of the server needs PAPPL, and is tested end to end.
sources = files('../../../src/server/throttle.cpp', 'throttle_test.cpp')
subjects = [core]
