if_sanitized = get_option('b_sanitize') in ['none', 'undefined'] ? [] : ['-DRIBBON_SANITIZED']

parts_directory = get_option('libexecdir') / meson.project_name()
up_to_prefix = ''
foreach part : get_option('bindir').split('/')
  up_to_prefix = up_to_prefix / '..'
endforeach

core = declare_dependency(
  link_with: static_library(
    'core',
    files(
      'charset.cpp',
      'clock.cpp',
      'driver.cpp',
      'installation.cpp',
      'large_blocks.cpp',
      'link.cpp',
      'plain_text.cpp',
      'printer_codes.cpp',
      'status.cpp',
    ),
    cpp_args: if_sanitized + [
      '-DRIBBON_PARTS_DIRECTORY="@0@"'.format(get_option('prefix') / parts_directory),
      '-DRIBBON_PARTS_FROM_PROGRAM="@0@"'.format(up_to_prefix / parts_directory),
    ],
    include_directories: includes,
    dependencies: [fmt, json, threads],
  ),
  include_directories: includes,
  dependencies: [fmt, threads],
)

# Loading the C++ libraries twice, for `render` and for the JPEG renderer, takes as long as scaling
# the photo. So those two have copies of their own, if the system has them to link. Whatever parses
# a document stays shared, so that its security updates reach us.
# This must come first among a program's dependencies, before the libraries that it stands in for.
static_runtime = []
static_args = ['-static-libstdc++', '-static-libgcc', '-Wl,--gc-sections']
static_yuv = cpp.find_library('yuv', static: true, required: false)
static_zimg = cpp.find_library('zimg', static: true, required: false)
if (
  get_option('b_sanitize') == 'none'
  and static_yuv.found()
  and static_zimg.found()
  and cpp.has_multi_link_arguments(static_args)
)
  static_runtime = declare_dependency(
    link_whole: static_library('fmt-functions', 'fmt_functions.cpp', dependencies: fmt),
    dependencies: [static_yuv, static_zimg],
    link_args: static_args,
  )
endif
