web_sources += files(
  'backup.cpp',
  'claim_sheet.cpp',
  'claiming.cpp',
  'health.cpp',
  'machine.cpp',
  'owner_files.cpp',
  'phone_probes.cpp',
  'routes.cpp',
  'wifi.cpp',
)
