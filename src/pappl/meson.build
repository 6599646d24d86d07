pappl = declare_dependency(
  link_with: static_library(
    'pappl',
    files(
      'commands.cpp',
      'connections.cpp',
      'dispatcher.cpp',
      'driver_data.cpp',
      'last_resort.cpp',
      'own_reply.cpp',
      'printers.cpp',
      'seam.cpp',
      'stop_signal.cpp',
      'system.cpp',
    ),
    dependencies: [ipp, libpappl, avahi, dl],
  ),
  dependencies: [ipp],
)
