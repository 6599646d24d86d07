legacy = declare_dependency(
  link_with: static_library(
    'legacy',
    files('raw_connection.cpp', 'raw_ports.cpp'),
    dependencies: [access, queue],
  ),
  dependencies: [access, queue],
)
