server = declare_dependency(
  link_with: static_library(
    'server',
    files(
      'hotplug.cpp',
      'local_socket.cpp',
      'recent_log.cpp',
      'server.cpp',
      'server_options.cpp',
      'state_directory.cpp',
    ),
    dependencies: [pappl, dns_sd, libpappl],
  ),
  dependencies: [ipp],
)
