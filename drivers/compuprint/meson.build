utf8proc = dependency('libutf8proc', include_type: 'system')

compuprint_driver = declare_dependency(
  link_with: static_library(
    'compuprint-driver',
    files(
      'characters.cpp',
      'compuprint.cpp',
      'conversation.cpp',
      'encoder.cpp',
      'escp.cpp',
      'form.cpp',
      'graphics.cpp',
      'logbook.cpp',
      'models.cpp',
      'oki.cpp',
      'stream.cpp',
      'text.cpp',
      'typesetter.cpp',
    ),
    dependencies: [core, imaging, utf8proc],
  ),
  dependencies: [core, imaging, utf8proc],
)
