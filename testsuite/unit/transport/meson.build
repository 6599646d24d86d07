sources = files(
  'discovery_test.cpp',
  'file_test.cpp',
  'serial_test.cpp',
  'socket_test.cpp',
  'trace_test.cpp',
  'uri_test.cpp',
  'usb_plan_test.cpp',
)
subjects = [transport, print]
