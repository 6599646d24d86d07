http = declare_dependency(
  link_with: static_library(
    'http',
    files(
      'reply.cpp',
      'request.cpp',
      'upload.cpp',
    ),
    dependencies: [queue, cups, dependency('zlib')],
  ),
  dependencies: [queue, cups],
)
