utf8proc = dependency('libutf8proc', include_type: 'system')

compuprint_driver = declare_dependency(
  link_with: static_library(
    'compuprint-driver',
    files(
      'characters.cpp',
      'compuprint.cpp',
      'conversation.cpp',
      'courier.cpp',
      'encoder.cpp',
      'escp.cpp',
      'form.cpp',
      'graphics.cpp',
      'line.cpp',
      'logbook.cpp',
      'models.cpp',
      'oki.cpp',
      'paginator.cpp',
      'raw_job.cpp',
      'sheet.cpp',
      'speller.cpp',
      'stream.cpp',
      'text.cpp',
      'typesetter.cpp',
    ),
    dependencies: [core, imaging, utf8proc],
    override_options: ['unity_size=32'],
  ),
  dependencies: [core, imaging, utf8proc],
)
