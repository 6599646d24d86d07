dnp_simulator = declare_dependency(
  link_with: static_library(
    'dnp-simulator',
    files(
      'dnp.cpp',
      'engine.cpp',
      'incoming_job.cpp',
      'machines.cpp',
      'replies.cpp',
      'setup.cpp',
      'sheets.cpp',
    ),
    dependencies: simulators_common,
  ),
  dependencies: simulators_common,
)
