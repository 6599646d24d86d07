imaging_libraries = [
  core,
  dependency('lcms2', include_type: 'system'),
  dependency('zimg', version: '>=3.0', include_type: 'system'),
  cpp.find_library('yuv', has_headers: 'libyuv.h'),
]
imaging = declare_dependency(
  link_with: static_library(
    'imaging',
    files(
      'band.cpp',
      'bleed.cpp',
      'color.cpp',
      'compose.cpp',
      'dither.cpp',
      'legibility.cpp',
      'matrix_transform.cpp',
      'placement.cpp',
      'plane_filter.cpp',
      'planes.cpp',
      'profile.cpp',
      'read_ahead.cpp',
      'scaler.cpp',
      'sheet.cpp',
      'sketch.cpp',
      'targets.cpp',
    ),
    dependencies: imaging_libraries,
    # Level 2 vectorises only loops whose length is known.
    cpp_args: '-ftree-vectorize',
  ),
  dependencies: imaging_libraries,
)
