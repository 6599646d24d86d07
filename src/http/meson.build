http = declare_dependency(
  link_with: static_library(
    'http',
    files(
      'reply.cpp',
      'request.cpp',
      'upload.cpp',
    ),
    dependencies: [core, cups, dependency('zlib')],
  ),
  dependencies: [core, cups],
)
