drawings += ['selphy-cp', 'selphy-es']

selphy_driver = declare_dependency(
  link_with: static_library(
    'selphy-driver',
    files(
      'conversation.cpp',
      'encoder.cpp',
      'models.cpp',
      'reading.cpp',
      'report.cpp',
      'retry_schedule.cpp',
      'selphy.cpp',
      'selphy_link.cpp',
      'sheet_attempt.cpp',
      'state_machine.cpp',
    ),
    dependencies: drivers_common,
    # Vectorises the loops that turn a page into planes.
    cpp_args: cpp.get_supported_arguments('-ftree-vectorize'),
  ),
  dependencies: drivers_common,
)
