sources = files(
  'color_test.cpp',
  'compose_test.cpp',
  'frame_test.cpp',
  'placement_test.cpp',
  'planes_test.cpp',
  'sheet_test.cpp',
  'targets_test.cpp',
)
subjects = [imaging]
