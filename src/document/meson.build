document = declare_dependency(
  link_with: static_library(
    'document',
    files(
      'code_page.cpp',
      'coded_text.cpp',
      'decoding.cpp',
      'encoding.cpp',
      'foreign_format.cpp',
      'format.cpp',
      'heif_boxes.cpp',
      'input_file.cpp',
      'text.cpp',
      'tone_map.cpp',
    ),
    dependencies: core,
  ),
  dependencies: core,
)

# Only the renderers link these, each the one that it needs.
exif_libraries = [document, dependency('libexif', include_type: 'system')]
exif_reader = declare_dependency(
  link_with: static_library('exif-reader', files('exif.cpp'), dependencies: exif_libraries),
  dependencies: exif_libraries,
)

jpeg_libraries = [exif_reader, dependency('libjpeg', include_type: 'system')]
jpeg_reader = declare_dependency(
  link_with: static_library(
    'jpeg-reader',
    files('jpeg.cpp'),
    dependencies: jpeg_libraries,
  ),
  dependencies: jpeg_libraries,
)

picture_libraries = [
  jpeg_reader,
  png,
  dependency('libwebpdemux', include_type: 'system'),
  dependency('libwebp', include_type: 'system'),
]
picture_readers = declare_dependency(
  link_with: static_library(
    'picture-readers',
    files('document.cpp', 'png.cpp', 'raster.cpp', 'webp.cpp'),
    dependencies: picture_libraries,
  ),
  dependencies: picture_libraries,
)

font_libraries = [
  document,
  dependency('fontconfig', include_type: 'system'),
  dependency('freetype2', include_type: 'system'),
]
fonts = declare_dependency(
  link_with: static_library('fonts', files('font_files.cpp'), dependencies: font_libraries),
  dependencies: font_libraries,
)

lettering_libraries = [
  fonts,
  dependency('raqm', version: '>=0.7', include_type: 'system'),
  dependency('libutf8proc', include_type: 'system'),
]
lettering = declare_dependency(
  link_with: static_library('lettering', files('lettering.cpp'), dependencies: lettering_libraries),
  dependencies: lettering_libraries,
)

pdf_libraries = [fonts, dependency('poppler', version: '>=22.12', include_type: 'system')]
pdf_reader = declare_dependency(
  link_with: static_library(
    'pdf-reader',
    files('missing_fonts.cpp', 'pdf.cpp'),
    dependencies: pdf_libraries,
  ),
  dependencies: pdf_libraries,
)

heif_libraries = [exif_reader, dependency('libheif', version: '>=1.13', include_type: 'system')]
heif_reader = declare_dependency(
  link_with: static_library('heif-reader', files('heif.cpp'), dependencies: heif_libraries),
  dependencies: heif_libraries,
)
