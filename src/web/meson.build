# Every file in this folder is built into the program.
web_assets = meson.current_source_dir() / 'assets'

web_sources = files(
  'asset_routes.cpp',
  'form_fields.cpp',
  'intake.cpp',
  'language.cpp',
  'login.cpp',
  'refusals.cpp',
  'request.cpp',
  'routes.cpp',
  'site.cpp',
  'templates.cpp',
)
subdir('appliance')
subdir('guest')
subdir('owner')
subdir('preview')

web = declare_dependency(
  link_with: static_library(
    'web',
    web_sources,
    dependencies: [
      box,
      ipp,
      dependency('libqrencode'),
      dependency('libsodium'),
    ],
  ),
  dependencies: [box, ipp],
)
