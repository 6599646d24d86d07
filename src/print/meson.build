parts = [
  core,
  document,
  imaging,
  transport,
  selphy_driver,
  mitsubishi_driver,
  compuprint_driver,
  simulators,
]
print = declare_dependency(
  link_with: static_library(
    'print',
    files(
      'catalogue.cpp',
      'document_feed.cpp',
      'formats.cpp',
      'media.cpp',
      'option_specs.cpp',
      'option_values.cpp',
      'pages.cpp',
      'printer.cpp',
      'replay.cpp',
      'test_page.cpp',
      'text_document.cpp',
      'ticket.cpp',
    ),
    dependencies: [parts, cups],
  ),
  dependencies: parts,
)
