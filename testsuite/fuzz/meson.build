fuzz_targets = static_library(
  'fuzz-targets',
  files('dnp_data.cpp', 'documents.cpp', 'entry.cpp', 'old_systems.cpp', 'owners_input.cpp', 'printer_data.cpp'),
  dependencies: [legacy, picture_readers],
  override_options: ['optimization=1'],
)

fuzz_seeds = executable(
  'fuzz-seeds',
  'seeds_main.cpp',
  link_with: fuzz_targets,
  dependencies: legacy,
  override_options: ['optimization=1'],
)
test('fuzz-seeds', fuzz_seeds, timeout: 600)

if cpp.get_id() == 'clang' and get_option('b_sanitize').contains('address')
  executable(
    'fuzzer',
    link_whole: fuzz_targets,
    link_args: '-fsanitize=fuzzer',
    link_language: 'cpp',
    dependencies: legacy,
  )
endif
