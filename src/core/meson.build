core = declare_dependency(
  link_with: static_library(
    'core',
    files('clock.cpp', 'driver.cpp', 'link.cpp', 'status.cpp'),
    include_directories: includes,
    dependencies: [fmt, threads],
  ),
  include_directories: includes,
  dependencies: [fmt, threads],
)
