drawings += 'dnp'

dnp_driver = declare_dependency(
  link_with: static_library(
    'dnp-driver',
    files(
      'channel.cpp',
      'conversation.cpp',
      'dnp.cpp',
      'faults.cpp',
      'formats.cpp',
      'lifetime_counter.cpp',
      'messages.cpp',
      'models.cpp',
      'monitor.cpp',
      'panel.cpp',
      'panel_tracker.cpp',
      'print_mode.cpp',
      'print_run.cpp',
      'report.cpp',
      'session.cpp',
      'sheet_ledger.cpp',
    ),
    dependencies: [drivers_common, imaging],
  ),
  dependencies: [drivers_common, imaging],
)
