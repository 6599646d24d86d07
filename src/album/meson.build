zip_writer = executable(
  'ribbon-zip-writer',
  'zip_main.cpp',
  dependencies: [core, dependency('libarchive', include_type: 'system')],
  install: true,
  install_dir: parts_directory,
)

album_libraries = [print, storage]
album = declare_dependency(
  link_with: static_library(
    'album',
    files('album.cpp', 'entry.cpp', 'zip_file.cpp'),
    dependencies: album_libraries,
  ),
  dependencies: album_libraries,
  # An empty header, so that whatever has an album has the ZIP writer built first.
  sources: custom_target(
    output: 'zip-writer-built.h',
    depends: zip_writer,
    command: ['touch', '@OUTPUT@'],
  ),
)
