# The limits on guests that need no PAPPL. The others are tested end to end.
sources = files(
  '../../../src/server/throttle.cpp',
  '../../../src/web/darkroom.cpp',
  'darkroom_test.cpp',
  'throttle_test.cpp',
)
subjects = [core]
