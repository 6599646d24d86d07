drawings += 'compuprint'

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
      'line.cpp',
      'models.cpp',
      'oki.cpp',
      'paginator.cpp',
      'progress_note.cpp',
      'raw_job.cpp',
      'sheet.cpp',
      'stream.cpp',
      'stream_sender.cpp',
      'text.cpp',
      'transliterator.cpp',
      'typesetter.cpp',
    ),
    dependencies: [drivers_common, imaging, utf8proc],
    override_options: ['unity_size=32'],
  ),
  dependencies: [drivers_common, imaging, utf8proc],
)
