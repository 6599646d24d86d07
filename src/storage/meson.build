# The ARMv6 of a Pi Zero has no instructions for the spool's 64-bit counter.
atomic = cpp.find_library('atomic', required: false)
storage = declare_dependency(
  link_with: static_library(
    'storage',
    files('note_file.cpp', 'spool.cpp', 'stored_file.cpp'),
    dependencies: [core, json, atomic],
  ),
  dependencies: [core, json],
)
