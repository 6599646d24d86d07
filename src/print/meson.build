# What `render` needs. It links no libcups, transport or simulator.
page_parts = [core, document, imaging, renderer, selphy_driver, mitsubishi_driver, compuprint_driver]
cups_headers = cups.partial_dependency(compile_args: true, includes: true)
pages_library = static_library(
  'pages',
  files(
    'catalogue.cpp',
    'document_feed.cpp',
    'formats.cpp',
    'libcups.cpp',
    'media.cpp',
    'option_specs.cpp',
    'option_values.cpp',
    'pages.cpp',
    'sheets.cpp',
    'state_option.cpp',
    'text_document.cpp',
    'ticket.cpp',
  ),
  dependencies: [page_parts, cups_headers, dl],
)

renderer_programs += executable(
  'ribbon-text-renderer',
  'text_renderer_main.cpp',
  link_with: pages_library,
  dependencies: [renderer_service, page_parts],
  install: true,
  install_dir: parts_directory,
)

pages = declare_dependency(
  link_with: pages_library,
  dependencies: [page_parts, cups_headers, dl],
  # An empty header, so that whatever can print has its renderers built first.
  sources: custom_target(
    output: 'renderers-built.h',
    depends: renderer_programs,
    command: ['touch', '@OUTPUT@'],
  ),
)

print = declare_dependency(
  link_with: static_library(
    'print',
    files('device_id.cpp', 'port.cpp', 'printer.cpp', 'profiles.cpp', 'replay.cpp'),
    dependencies: [pages, transport, simulators],
  ),
  dependencies: [pages, transport, simulators],
)
