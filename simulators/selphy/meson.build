selphy_simulator = declare_dependency(
  link_with: static_library(
    'selphy-simulator',
    files('faults.cpp', 'frames.cpp', 'job_reader.cpp', 'machines.cpp', 'quirks.cpp', 'selphy.cpp'),
    dependencies: [core, simulators_common],
    # Vectorises the loops that turn planes into a picture.
    cpp_args: cpp.get_supported_arguments('-ftree-vectorize'),
  ),
  dependencies: core,
)
