mitsubishi_simulator = declare_dependency(
  link_with: static_library(
    'mitsubishi-simulator',
    files(
      'deck.cpp',
      'engine.cpp',
      'errors.cpp',
      'head.cpp',
      'header.cpp',
      'incoming_job.cpp',
      'job_records.cpp',
      'machines.cpp',
      'mitsubishi.cpp',
      'replies.cpp',
      'setup.cpp',
      'tones.cpp',
    ),
    dependencies: simulators_common,
    # A soak sends thousands of planes through the model of the head.
    cpp_args: cpp.get_supported_arguments('-fno-trapping-math'),
    override_options: ['optimization=3'],
  ),
  dependencies: simulators_common,
)
