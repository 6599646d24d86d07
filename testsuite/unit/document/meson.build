sources = files(
  'child_test.cpp',
  'format_test.cpp',
  'pdf_test.cpp',
  'photo_test.cpp',
  'raster_test.cpp',
  'text_test.cpp',
)
subjects = [document, cups]
