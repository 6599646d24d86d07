server = declare_dependency(
  link_with: static_library(
    'server',
    files(
      'alerts.cpp',
      'hotplug.cpp',
      'local_socket.cpp',
      'recent_log.cpp',
      'server.cpp',
      'server_options.cpp',
      'state_directory.cpp',
      'web_post.cpp',
    ),
    dependencies: [pappl, dns_sd, legacy, web, libpappl],
  ),
  dependencies: [ipp],
)
