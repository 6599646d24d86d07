cli = declare_dependency(
  link_with: static_library(
    'cli',
    files(
      'arguments.cpp',
      'cli.cpp',
      'client.cpp',
      'client_commands.cpp',
      'devices.cpp',
      'doctor.cpp',
      'doctor_neighbours.cpp',
      'doctor_server.cpp',
      'offline_commands.cpp',
      'output_file.cpp',
      'password_command.cpp',
      'serve.cpp',
    ),
    dependencies: web,
  ),
  dependencies: web,
)
