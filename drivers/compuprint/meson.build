drawings += 'compuprint'

utf8proc = dependency('libutf8proc', include_type: 'system')
compuprint_libraries = [
  drivers_common,
  imaging,
  utf8proc,
  dependency('freetype2', include_type: 'system'),
]

compuprint_driver = declare_dependency(
  link_with: static_library(
    'compuprint-driver',
    files(
      'characters.cpp',
      'compuprint.cpp',
      'conversation.cpp',
      'encoded_form.cpp',
      'encoder.cpp',
      'escp.cpp',
      'form.cpp',
      'glyphs.cpp',
      'graphics.cpp',
      'line.cpp',
      'models.cpp',
      'offset.cpp',
      'oki.cpp',
      'paginator.cpp',
      'progress_note.cpp',
      'raw_doubt.cpp',
      'raw_encoder.cpp',
      'raw_forms.cpp',
      'raw_reader.cpp',
      'raw_settings.cpp',
      'raw_syntax.cpp',
      'raw_writer.cpp',
      'stream.cpp',
      'stream_sender.cpp',
      'text.cpp',
      'transliterator.cpp',
      'typesetter.cpp',
    ),
    dependencies: compuprint_libraries,
    override_options: ['unity_size=32'],
  ),
  dependencies: compuprint_libraries,
)
