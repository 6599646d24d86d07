json = dependency('nlohmann_json', include_type: 'system')
plain_text = declare_dependency(
  link_with: static_library(
    'plain-text',
    'plain_text.cpp',
    dependencies: json,
    include_directories: includes,
  ),
)

# The ARMv6 of a Pi Zero has no instructions for the spool's 64-bit counter.
atomic = cpp.find_library('atomic', required: false)
queue = declare_dependency(
  link_with: static_library(
    'queue',
    files(
      'alarms.cpp',
      'config.cpp',
      'counts.cpp',
      'describe.cpp',
      'events.cpp',
      'job.cpp',
      'pool.cpp',
      'queue.cpp',
      'queue_intake.cpp',
      'queue_jobs.cpp',
      'queue_printing.cpp',
      'queue_scheduling.cpp',
      'queue_status.cpp',
      'queues.cpp',
      'settings.cpp',
      'printing/claim_feed.cpp',
      'printing/preparation.cpp',
      'printing/station.cpp',
      'printing/worker.cpp',
      'scheduling/allowance.cpp',
      'scheduling/line.cpp',
      'storage/job_list.cpp',
      'storage/spool.cpp',
      'storage/stored_file.cpp',
    ),
    dependencies: [print, json, atomic, dependency('uuid', include_type: 'system')],
  ),
  dependencies: [print, plain_text, json],
)
