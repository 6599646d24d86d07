# The limits on guests that need no PAPPL. The others are tested end to end.
sources = files(
  '../../../src/access/claim.cpp',
  '../../../src/access/password.cpp',
  '../../../src/access/throttle.cpp',
  '../../../src/web/preview/preview_runner.cpp',
  'claim_test.cpp',
  'preview_runner_test.cpp',
  'throttle_test.cpp',
)
subjects = [core, storage, dependency('libsodium')]
