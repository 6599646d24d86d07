json = dependency('nlohmann_json', include_type: 'system')
queue = declare_dependency(
  link_with: static_library(
    'queue',
    files(
      'config.cpp',
      'describe.cpp',
      'job.cpp',
      'job_list.cpp',
      'plain_text.cpp',
      'queue.cpp',
      'queue_intake.cpp',
      'queue_printing.cpp',
      'queues.cpp',
      'settings.cpp',
      'spool.cpp',
      'stored_file.cpp',
      'worker.cpp',
    ),
    dependencies: [print, json, dependency('uuid', include_type: 'system')],
  ),
  dependencies: [print, json],
)
