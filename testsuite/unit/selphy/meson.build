sources = files(
  'conversation_test.cpp',
  'encoder_test.cpp',
  'reading_test.cpp',
  'retry_test.cpp',
  'settling_test.cpp',
  'simulator_test.cpp',
)
subjects = [selphy_driver, selphy_simulator, storage]
