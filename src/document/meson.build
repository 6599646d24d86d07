helper_directory = get_option('prefix') / get_option('libexecdir') / meson.project_name()

# These sanitizers reserve terabytes of address space, and the decoder runs under a limit on that.
within_limit = get_option('b_sanitize') == 'none' ? [] : ['-fno-sanitize=address,thread']

executable(
  'ribbon-heic-decoder',
  'heic_decoder_main.cpp',
  include_directories: includes,
  cpp_args: within_limit,
  link_args: within_limit,
  dependencies: dependency('libheif', version: '>=1.13', include_type: 'system'),
  install: true,
  install_dir: helper_directory,
)

document_libraries = [
  core,
  png,
  dependency('libjpeg', include_type: 'system'),
  dependency('libexif', include_type: 'system'),
]
document = declare_dependency(
  link_with: static_library(
    'document',
    files(
      'child.cpp',
      'decoding.cpp',
      'document.cpp',
      'encoding.cpp',
      'foreign_format.cpp',
      'format.cpp',
      'heic.cpp',
      'input_file.cpp',
      'jpeg.cpp',
      'pdf.cpp',
      'png.cpp',
      'raster.cpp',
      'text.cpp',
    ),
    cpp_args: '-DRIBBON_LIBEXEC_DIRECTORY="@0@"'.format(helper_directory),
    dependencies: document_libraries,
  ),
  dependencies: document_libraries,
)
