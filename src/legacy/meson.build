legacy_libraries = [access, queue, utf8proc]
legacy = declare_dependency(
  link_with: static_library(
    'legacy',
    files(
      'legacy_ports.cpp',
      'lpd/control_file.cpp',
      'lpd/lpd_session.cpp',
      'lpd/protocol.cpp',
      'lpd/queue_spooler.cpp',
      'raw/job_stream.cpp',
      'raw/mapped_file.cpp',
      'raw/patient_intake.cpp',
      'raw/raw_session.cpp',
      'tcp/connection.cpp',
      'tcp/listeners.cpp',
      'tcp/sender.cpp',
      'tcp/tcp_port.cpp',
      'untyped_data.cpp',
    ),
    dependencies: legacy_libraries,
  ),
  dependencies: legacy_libraries,
)
