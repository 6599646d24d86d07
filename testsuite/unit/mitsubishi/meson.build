sources = files(
  'conversation_test.cpp',
  'energy_test.cpp',
  'job_test.cpp',
  'recovery_test.cpp',
  'sharing_test.cpp',
  'simulator_test.cpp',
  'sisters_test.cpp',
  'status_test.cpp',
  'vendor_test.cpp',
)
subjects = [mitsubishi_driver, mitsubishi_simulator, storage]
