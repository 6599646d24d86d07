sources = files(
  'counts_test.cpp',
  'events_test.cpp',
  'job_list_test.cpp',
  'line_test.cpp',
  'queue_test.cpp',
  'settings_test.cpp',
)
subjects = [queue]
