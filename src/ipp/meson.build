ipp = declare_dependency(
  link_with: static_library(
    'ipp',
    files(
      'answer.cpp',
      'capabilities.cpp',
      'job_attributes.cpp',
      'job_control.cpp',
      'job_submission.cpp',
      'message.cpp',
      'operations.cpp',
      'option_strings.cpp',
      'options.cpp',
      'printer_attributes.cpp',
      'printer_operations.cpp',
      'quirks.cpp',
      'request.cpp',
    ),
    dependencies: [access],
  ),
  dependencies: [access],
)
