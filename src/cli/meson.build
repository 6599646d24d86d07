render_command = declare_dependency(
  link_with: static_library(
    'render-command',
    files('arguments.cpp', 'exit_status.cpp', 'output_file.cpp', 'render_command.cpp'),
    dependencies: pages,
  ),
  dependencies: pages,
)

assets = custom_target(
  'assets.cpp',
  input: icons + web_assets,
  output: 'assets.cpp',
  command: [find_program('python3'), files('../../scripts/embed.py'), '@OUTPUT@', '@INPUT@'],
)

commands_library = shared_library(
  'ribbon-commands',
  files(
    'cli.cpp',
    'client.cpp',
    'client_commands.cpp',
    'devices.cpp',
    'doctor.cpp',
    'doctor_neighbours.cpp',
    'doctor_server.cpp',
    'offline_commands.cpp',
    'password_command.cpp',
    'serve.cpp',
  ),
  name_prefix: '',
  dependencies: [web, render_command],
  link_whole: static_library(
    'assets',
    assets,
    include_directories: includes,
    override_options: ['unity=off'],
  ),
  # Its own calls need no look-up at each start.
  link_args: '-Wl,-Bsymbolic-functions',
  install: true,
  install_dir: parts_directory,
)
