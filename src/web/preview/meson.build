web_sources += files(
  'preview.cpp',
  'preview_for.cpp',
  'preview_runner.cpp',
  'thumbnails.cpp',
)
