executable(
  'usb-rig',
  files(
    'rig/attachment.cpp',
    'rig/descriptors.cpp',
    'rig/main.cpp',
    'rig/ports.cpp',
    'rig/usbfs.cpp',
  ),
  dependencies: [
    simulators,
    dependency('umockdev-1.0', include_type: 'system'),
    dependency('nlohmann_json', include_type: 'system'),
  ],
  override_options: ['optimization=1'],
)
