sources = files(
  'codes_test.cpp',
  'conversation_test.cpp',
  'dither_test.cpp',
  'forms_test.cpp',
  'graphics_test.cpp',
  'raw_test.cpp',
  'simulator_test.cpp',
  'stops_test.cpp',
  'text_test.cpp',
)
subjects = [compuprint_driver, compuprint_simulator, storage]
