parts = [
  core,
  document,
  imaging,
  renderer,
  transport,
  selphy_driver,
  mitsubishi_driver,
  compuprint_driver,
  simulators,
]
print_library = static_library(
  'print',
  files(
    'catalogue.cpp',
    'document_feed.cpp',
    'formats.cpp',
    'media.cpp',
    'option_specs.cpp',
    'option_values.cpp',
    'pages.cpp',
    'port.cpp',
    'printer.cpp',
    'replay.cpp',
    'sheets.cpp',
    'test_page.cpp',
    'text_document.cpp',
    'ticket.cpp',
  ),
  dependencies: [parts, cups],
)

renderer_programs += executable(
  'ribbon-text-renderer',
  'text_renderer_main.cpp',
  link_with: print_library,
  dependencies: [renderer_service, parts],
  install: true,
  install_dir: renderer_directory,
)

print = declare_dependency(
  link_with: print_library,
  dependencies: parts,
  # An empty header, so that whatever can print has its renderers built first.
  sources: custom_target(
    output: 'renderers-built.h',
    depends: renderer_programs,
    command: ['touch', '@OUTPUT@'],
  ),
)
