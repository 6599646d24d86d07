name = meson.project_name()
# Not libdir: systemd and udev look only in lib, below /usr and /usr/local.
lib = get_option('prefix') / 'lib'

configure_file(
  input: name + '.service.in',
  output: name + '.service',
  configuration: {'bindir': get_option('prefix') / get_option('bindir')},
  install_dir: lib / 'systemd/system',
)
install_data('sysusers.conf', rename: name + '.conf', install_dir: lib / 'sysusers.d')
install_data('modules-load.conf', rename: name + '.conf', install_dir: lib / 'modules-load.d')
install_data(
  'ipp-usb-quirks.conf',
  rename: name + '.conf',
  install_dir: get_option('datadir') / 'ipp-usb/quirks',
)
custom_target(
  'udev-rules',
  input: usb_tables,
  # After 70-printers.rules, whose work it undoes.
  output: '72-' + name + '.rules',
  command: [usb_ids_script, 'rules', '@OUTPUT@', '@INPUT@'],
  install: true,
  install_dir: lib / 'udev/rules.d',
)
install_man(name + '.1')
install_data(
  'completion.bash',
  rename: name,
  install_dir: get_option('datadir') / 'bash-completion/completions',
)
