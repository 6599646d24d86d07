renderer_directory = get_option('libexecdir') / meson.project_name()
up_to_prefix = ''
foreach part : get_option('bindir').split('/')
  up_to_prefix = up_to_prefix / '..'
endforeach

renderer = declare_dependency(
  link_with: static_library(
    'renderer',
    files(
      'budget.cpp',
      'child.cpp',
      'machine.cpp',
      'messages.cpp',
      'pool.cpp',
      'programs.cpp',
      'rendered_document.cpp',
    ),
    cpp_args: [
      '-DRIBBON_RENDERER_DIRECTORY="@0@"'.format(get_option('prefix') / renderer_directory),
      '-DRIBBON_RENDERERS_FROM_PROGRAM="@0@"'.format(up_to_prefix / renderer_directory),
    ],
    dependencies: [document, imaging],
  ),
  dependencies: [document, imaging],
)
cpp.has_header('cereal/cereal.hpp', required: true)

renderer_service_libraries = [renderer, dependency('libseccomp', include_type: 'system')]
renderer_service = declare_dependency(
  link_with: static_library(
    'renderer-service',
    files('confinement.cpp', 'service.cpp'),
    cpp_args: if_sanitized,
    dependencies: renderer_service_libraries,
  ),
  dependencies: renderer_service_libraries,
)

renderer_programs = []
foreach kind, reader : {'picture': picture_readers, 'pdf': pdf_reader, 'heif': heif_reader}
  renderer_programs += executable(
    'ribbon-@0@-renderer'.format(kind),
    kind + '_main.cpp',
    dependencies: [renderer_service, reader],
    install: true,
    install_dir: renderer_directory,
  )
endforeach
