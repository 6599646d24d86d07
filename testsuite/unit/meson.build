# Each folder sets `sources` and `subjects`, and becomes the program FOLDER-test.
googletest = [dependency('gtest', main: true), dependency('gmock')]

foreach folder : [
  'access',
  'core',
  'document',
  'imaging',
  'transport',
  'selphy',
  'mitsubishi',
  'compuprint',
  'print',
  'queue',
]
  subdir(folder)
  test(
    folder,
    executable(
      folder + '-test',
      sources,
      dependencies: [subjects, googletest],
      override_options: ['optimization=1'],
    ),
    timeout: 600,
  )
endforeach
