web_sources += files(
  'add_printer.cpp',
  'album.cpp',
  'frames.cpp',
  'own_sheets.cpp',
  'printing.cpp',
  'queue_control.cpp',
  'routes.cpp',
  'settings.cpp',
  'sign.cpp',
  'simulator.cpp',
)
