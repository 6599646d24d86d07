access = declare_dependency(
  link_with: static_library(
    'access',
    files(
      'authenticator.cpp',
      'caller.cpp',
      'claim.cpp',
      'link_address.cpp',
      'own_names.cpp',
      'password.cpp',
      'sessions.cpp',
      'throttle.cpp',
      'tls_key.cpp',
    ),
    dependencies: [http, storage, dependency('libsodium'), dependency('gnutls', include_type: 'system')],
  ),
  dependencies: [http, storage],
)
