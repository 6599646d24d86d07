drawings += 'mitsubishi'

head_model = static_library(
  'head-model',
  'head_model.cpp',
  dependencies: [drivers_common, imaging],
  # Together these let the compiler vectorise the loops over a row's dots. Meson 1.4 and later turn
  # on a check of every index, with which a print takes three times as long to prepare.
  cpp_args: cpp.get_supported_arguments('-fno-trapping-math') + (
    if_sanitized == [] ? ['-U_GLIBCXX_ASSERTIONS'] : []
  ),
  override_options: ['optimization=3'],
)

mitsubishi_driver = declare_dependency(
  link_with: static_library(
    'mitsubishi',
    files(
      'color_table.cpp',
      'command_channel.cpp',
      'conversation.cpp',
      'decks.cpp',
      'faults.cpp',
      'format.cpp',
      'head_figures.cpp',
      'matte.cpp',
      'messages.cpp',
      'mitsubishi.cpp',
      'models.cpp',
      'panel.cpp',
      'poll_pace.cpp',
      'prepared_planes.cpp',
      'print_mode.cpp',
      'print_run.cpp',
      'printer_record.cpp',
      'raster.cpp',
      'report.cpp',
      'sent_job.cpp',
      'vendor_files.cpp',
      'vendor_tables.cpp',
    ),
    dependencies: [drivers_common, imaging],
    link_with: head_model,
    override_options: ['optimization=3'],
  ),
  dependencies: [drivers_common, imaging],
)
