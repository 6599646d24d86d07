simulators_common = declare_dependency(
  link_with: static_library(
    'simulators-common',
    files('png_file.cpp', 'file_environment.cpp', 'setting.cpp', 'simulated_printer.cpp', 'usb_timing.cpp'),
    dependencies: [core, png],
  ),
  dependencies: core,
)
