selphy_driver = declare_dependency(
  link_with: static_library(
    'selphy-driver',
    files(
      'conversation.cpp',
      'encoder.cpp',
      'line.cpp',
      'models.cpp',
      'passage.cpp',
      'reading.cpp',
      'report.cpp',
      'selphy.cpp',
    ),
    dependencies: core,
    # Vectorises the loops that turn a page into planes.
    cpp_args: cpp.get_supported_arguments('-ftree-vectorize'),
  ),
  dependencies: core,
)
