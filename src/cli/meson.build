assets = custom_target(
  'assets.cpp',
  input: icons,
  output: 'assets.cpp',
  depfile: 'assets.d',
  command: [
    find_program('python3'),
    files('../../scripts/embed.py'),
    '@OUTPUT@',
    '@DEPFILE@',
    '@INPUT@',
    web_assets,
  ],
)

assets_library = static_library(
  'assets',
  assets,
  include_directories: includes,
  override_options: ['unity=off'],
)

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
      'doctor_machine.cpp',
      'doctor_neighbours.cpp',
      'doctor_renderers.cpp',
      'doctor_server.cpp',
      'offline_commands.cpp',
      'output_file.cpp',
      'password_command.cpp',
      'render_command.cpp',
      'serve.cpp',
    ),
    dependencies: server,
    link_with: assets_library,
  ),
  dependencies: core,
)
