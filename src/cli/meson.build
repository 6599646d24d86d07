cli = declare_dependency(
  link_with: static_library(
    'cli',
    files(
      'arguments.cpp',
      'cli.cpp',
      'client.cpp',
      'client_commands.cpp',
      'doctor.cpp',
      'offline_commands.cpp',
      'output_file.cpp',
      'password_command.cpp',
      'serve.cpp',
    ),
    dependencies: web,
  ),
  dependencies: web,
)
