sources = files(
  'format_test.cpp',
  'pdf_test.cpp',
  'photo_test.cpp',
  'raster_test.cpp',
  'text_test.cpp',
  'tone_map_test.cpp',
)
subjects = [picture_readers, pdf_reader, cups]
