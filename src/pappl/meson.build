libpappl = dependency('pappl', version: '>=1.3.1', include_type: 'system')
foreach name, found : {'PAPPL': [libpappl, '2'], 'libcups': [cups, '3']}
  if found[0].version().version_compare('>=' + found[1])
    error(
      '@0@ @1@ is too new: it lacks functions that this program needs. Install a version below @2@.'.format(name, found[0].version(), found[1]),
    )
  endif
endforeach

pappl = declare_dependency(
  link_with: static_library(
    'pappl',
    files(
      'commands.cpp',
      'connections.cpp',
      'dispatcher.cpp',
      'driver_data.cpp',
      'last_resort.cpp',
      'own_reply.cpp',
      'printers.cpp',
      'seam.cpp',
      'stop_signal.cpp',
      'system.cpp',
    ),
    dependencies: [ipp, libpappl, avahi, dependency('dl')],
  ),
  dependencies: [ipp],
)
