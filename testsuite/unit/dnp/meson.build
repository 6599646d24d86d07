sources = files(
  'conversation_test.cpp',
  'job_test.cpp',
  'recovery_test.cpp',
  'replies_test.cpp',
  'simulator_test.cpp',
)
subjects = [dnp_driver, dnp_simulator, storage]
