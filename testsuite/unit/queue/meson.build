sources = files(
  'counts_test.cpp',
  'events_test.cpp',
  'job_table_test.cpp',
  'pool_test.cpp',
  'queue_test.cpp',
  'schedule_test.cpp',
  'stepped_printing_test.cpp',
  'settings_test.cpp',
)
subjects = [queue]
