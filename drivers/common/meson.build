usb_ids_source = custom_target(
  input: usb_tables,
  output: 'usb_ids.cpp',
  command: [usb_ids_script, 'source', '@OUTPUT@', '@INPUT@'],
)

drivers_common = declare_dependency(
  link_with: static_library(
    'drivers-common',
    files('crash_note.cpp', 'fault.cpp', 'finished_sheets.cpp', 'old_notes.cpp', 'photo_media.cpp'),
    usb_ids_source,
    dependencies: [core, json],
  ),
  dependencies: core,
)
