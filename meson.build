project(
  'ribbon-printer-app',
  'cpp',
  version: '0.1.0',
  license: 'Apache-2.0',
  meson_version: '>=1.0',
  default_options: [
    'cpp_std=c++20',
    'warning_level=3',
    'optimization=2',
    'debug=false',
    # Parsing the standard headers is most of the cost of compiling and linting, so each folder is
    # one unit. Names in unnamed namespaces must therefore differ within a folder.
    'unity=on',
    'unity_size=16',
  ],
)

cpp = meson.get_compiler('cpp')
add_project_arguments(
  cpp.get_supported_arguments(
    '-Wconversion',
    '-Wno-sign-conversion',
    '-Wshadow=local',
    '-Wno-missing-field-initializers',
    '-Wno-subobject-linkage',
    '-Wno-psabi',
    # GCC 14 fears for any reference from a call that was given a temporary, such as a name.
    '-Wno-dangling-reference',
  ),
  '-DRIBBON_VERSION="@0@"'.format(meson.project_version()),
  '-D_FILE_OFFSET_BITS=64',
  language: 'cpp',
)

includes = include_directories('.', 'src')
fmt = dependency('fmt')
json = dependency('nlohmann_json', include_type: 'system')
dl = dependency('dl')
threads = dependency('threads')
png = dependency('libpng', include_type: 'system')

# The next major versions drop functions that are used here, and may come under another name.
foreach library : [['pappl', 'PAPPL', '2', '1.3 or 1.4'], ['cups', 'libcups', '3', '2']]
  found = dependency(library[0], library[0] + library[2], include_type: 'system')
  if found.version().split('.')[0].to_int() >= library[2].to_int()
    error(
      '@0@ @1@ is too new: install the development files of @0@ @2@.'.format(
        library[1],
        found.version(),
        library[3],
      ),
    )
  endif
endforeach
cups = dependency('cups', include_type: 'system')
libpappl = dependency('pappl', version: '>=1.3.1', include_type: 'system')

subdir('src/core')
subdir('src/storage')
subdir('src/http')
subdir('src/box')
subdir('src/document')
subdir('src/imaging')
subdir('src/renderer')
subdir('src/transport')
subdir('drivers')
subdir('simulators')
subdir('src/print')
subdir('src/album')
subdir('src/queue')
subdir('src/access')
subdir('src/ipp')
subdir('src/dns_sd')
subdir('src/pappl')
subdir('src/legacy')
subdir('src/web')
subdir('src/server')
subdir('icons')
subdir('src/cli')

application = executable(
  'ribbon-printer-app',
  'src/main.cpp',
  dependencies: cli,
  install: true,
)

subdir('data')

if get_option('tests')
  subdir('testsuite')
endif
