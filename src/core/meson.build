if_sanitized = get_option('b_sanitize') in ['none', 'undefined'] ? [] : ['-DRIBBON_SANITIZED']

core = declare_dependency(
  link_with: static_library(
    'core',
    files('charset.cpp', 'clock.cpp', 'driver.cpp', 'large_blocks.cpp', 'link.cpp', 'printer_codes.cpp', 'status.cpp'),
    cpp_args: if_sanitized,
    include_directories: includes,
    dependencies: [fmt, threads],
  ),
  include_directories: includes,
  dependencies: [fmt, threads],
)
