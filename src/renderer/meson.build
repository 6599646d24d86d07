renderer = declare_dependency(
  link_with: static_library(
    'renderer',
    files(
      'budget.cpp',
      'child.cpp',
      'launch.cpp',
      'machine.cpp',
      'messages.cpp',
      'pool.cpp',
      'programs.cpp',
      'rendered_document.cpp',
    ),
    dependencies: [document, imaging],
  ),
  dependencies: [document, imaging],
)
cpp.has_header('cereal/cereal.hpp', required: true)

renderer_service_libraries = [renderer, dependency('libseccomp', include_type: 'system')]
renderer_service = declare_dependency(
  link_with: static_library(
    'renderer-service',
    files('confinement.cpp', 'landlock.cpp', 'service.cpp'),
    cpp_args: if_sanitized,
    dependencies: renderer_service_libraries,
  ),
  dependencies: renderer_service_libraries,
)

renderer_parts = {
  'jpeg': jpeg_reader,
  'picture': [picture_readers, declare_dependency(sources: files('frame_drawing.cpp', 'test_page.cpp'))],
  'pdf': pdf_reader,
  'heif': heif_reader,
  'caption': lettering,
}
renderer_programs = []
foreach kind, parts : renderer_parts
  renderer_programs += executable(
    'ribbon-@0@-renderer'.format(kind),
    kind + '_main.cpp',
    dependencies: [parts, renderer_service],
    install: true,
    install_dir: parts_directory,
  )
endforeach
