# What the text renderer needs. It is a library of its own, so that the renderer links no libcups,
# transport or simulator.
typesetting_libraries = [document, family_drivers]
typesetting = declare_dependency(
  link_with: static_library(
    'typesetting',
    files('catalogue.cpp', 'formats.cpp', 'text_document.cpp'),
    dependencies: typesetting_libraries,
  ),
  dependencies: typesetting_libraries,
)

renderer_programs += executable(
  'ribbon-text-renderer',
  'text_renderer_main.cpp',
  dependencies: [typesetting, renderer_service],
  install: true,
  install_dir: parts_directory,
)

print_libraries = [
  typesetting,
  renderer,
  storage,
  transport,
  simulators,
  storage,
  cups,
  png,
  dependency('libjpeg', include_type: 'system'),
  dependency('libqrencode'),
]
print = declare_dependency(
  link_with: static_library(
    'print',
    files(
      'calendar.cpp',
      'device_id.cpp',
      'document_feed.cpp',
      'heartbeat.cpp',
      'form_pages.cpp',
      'frames/artwork.cpp',
      'frames/caption_text.cpp',
      'frames/decorator.cpp',
      'frames/frame_files.cpp',
      'image_files.cpp',
      'media.cpp',
      'note_path.cpp',
      'option_specs.cpp',
      'option_values.cpp',
      'pages.cpp',
      'picture_size.cpp',
      'port.cpp',
      'printer.cpp',
      'profiles.cpp',
      'raw_document.cpp',
      'replay.cpp',
      'sheets.cpp',
      'sign.cpp',
      'state_option.cpp',
      'ticket.cpp',
    ),
    dependencies: print_libraries,
  ),
  dependencies: print_libraries,
  # An empty header, so that whatever can print has its renderers built first.
  sources: custom_target(
    output: 'renderers-built.h',
    depends: renderer_programs,
    command: ['touch', '@OUTPUT@'],
  ),
)
