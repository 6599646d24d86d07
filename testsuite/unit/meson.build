# Each folder sets `sources` and `subjects`, and becomes the program FOLDER-test.
googletest = [dependency('gtest', main: true), dependency('gmock')]
# Optimising instrumented tests takes far longer than running them.
test_optimization = get_option('b_sanitize') == 'none' ? '1' : '0'

foreach folder : [
  'access',
  'core',
  'storage',
  'document',
  'imaging',
  'ipp',
  'legacy',
  'renderer',
  'transport',
  'drivers',
  'print',
  'queue',
  'web',
] + families
  subdir(folder)
  test(
    folder,
    executable(
      folder + '-test',
      sources,
      dependencies: [subjects, googletest],
      override_options: ['optimization=' + test_optimization],
    ),
    timeout: 600,
  )
endforeach
