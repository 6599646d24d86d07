web_sources += files(
  'add_printer.cpp',
  'printing.cpp',
  'queue_control.cpp',
  'routes.cpp',
  'settings.cpp',
  'simulator.cpp',
)
