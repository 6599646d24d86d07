json = dependency('nlohmann_json', include_type: 'system')
# The ARMv6 of a Pi Zero has no instructions for the spool's 64-bit counter.
atomic = cpp.find_library('atomic', required: false)
queue = declare_dependency(
  link_with: static_library(
    'queue',
    files(
      'config.cpp',
      'describe.cpp',
      'job.cpp',
      'storage/job_list.cpp',
      'plain_text.cpp',
      'queue.cpp',
      'queue_intake.cpp',
      'queue_printing.cpp',
      'queues.cpp',
      'settings.cpp',
      'storage/spool.cpp',
      'storage/stored_file.cpp',
      'printing/worker.cpp',
    ),
    dependencies: [print, json, atomic, dependency('uuid', include_type: 'system')],
  ),
  dependencies: [print, json],
)
