mitsubishi_driver = declare_dependency(
  link_with: static_library(
    'mitsubishi',
    files(
      'conversation.cpp',
      'energy.cpp',
      'exchange.cpp',
      'faults.cpp',
      'format.cpp',
      'matte.cpp',
      'messages.cpp',
      'mitsubishi.cpp',
      'panel.cpp',
      'raster.cpp',
      'recipe.cpp',
      'report.cpp',
      'vendor_energy.cpp',
      'vendor_files.cpp',
      'vendor_tables.cpp',
    ),
    dependencies: core,
    # Together these let the compiler vectorise the loops that clamp each dot's energy.
    cpp_args: cpp.get_supported_arguments('-fno-trapping-math'),
    override_options: ['optimization=3'],
  ),
  dependencies: core,
)
