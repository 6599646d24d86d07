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
      'link.cpp',
      'pjl.cpp',
      'plain_text.cpp',
      'printer_codes.cpp',
      'status.cpp',
    ),
    cpp_args: [
      '-DRIBBON_PARTS_DIRECTORY="@0@"'.format(get_option('prefix') / parts_directory),
      '-DRIBBON_PARTS_FROM_PROGRAM="@0@"'.format(up_to_prefix / parts_directory),
    ],
    include_directories: includes,
    dependencies: [fmt, json, threads],
  ),
  include_directories: includes,
  dependencies: [fmt, threads],
)
