mitsubishi_simulator = declare_dependency(
  link_with: static_library(
    'mitsubishi-simulator',
    files(
      'engine.cpp',
      'errors.cpp',
      'head.cpp',
      'header.cpp',
      'mitsubishi.cpp',
      'reception.cpp',
      'replies.cpp',
      'setup.cpp',
    ),
    dependencies: core,
    # A soak sends thousands of planes through the model of the head.
    cpp_args: cpp.get_supported_arguments('-fno-trapping-math'),
    override_options: ['optimization=3'],
  ),
  dependencies: core,
)
