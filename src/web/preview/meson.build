web_sources += files(
  'jpeg_writer.cpp',
  'preview.cpp',
  'preview_for.cpp',
  'preview_runner.cpp',
  'thumbnails.cpp',
)
