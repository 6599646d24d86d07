libusb = dependency('libusb-1.0', include_type: 'system')
avahi = dependency('avahi-client', include_type: 'system')

transport = declare_dependency(
  link_with: static_library(
    'transport',
    files(
      'device_node.cpp',
      'discovery.cpp',
      'file.cpp',
      'network.cpp',
      'open.cpp',
      'parallel.cpp',
      'serial.cpp',
      'socket.cpp',
      'stream.cpp',
      'tcp_connection.cpp',
      'text.cpp',
      'trace.cpp',
      'uri.cpp',
      'usb.cpp',
      'usb_address.cpp',
      'usb_bus.cpp',
      'usb_handle.cpp',
      'usb_identity.cpp',
      'usb_plan.cpp',
    ),
    dependencies: [core, libusb, avahi],
    override_options: ['unity_size=32'],
  ),
  dependencies: core,
)
