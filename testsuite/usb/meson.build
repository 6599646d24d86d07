executable(
  'usb-rig',
  files(
    'rig/attachment.cpp',
    'rig/descriptors.cpp',
    'rig/main.cpp',
    'rig/ports.cpp',
    'rig/qemu_port.cpp',
    'rig/usbfs.cpp',
  ),
  dependencies: [
    simulators,
    dependency('libusbredirparser-0.5', include_type: 'system'),
    dependency('umockdev-1.0', include_type: 'system'),
    dependency('nlohmann_json', include_type: 'system'),
  ],
  override_options: ['optimization=1'],
)
