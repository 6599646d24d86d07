# Level 2 vectorises only loops whose length is known.
vectorised = '-ftree-vectorize'

# A library of its own, so that the drivers and `render` load neither zimg nor Little CMS.
layout_libraries = [core, cpp.find_library('yuv', has_headers: 'libyuv.h')]
layout = static_library(
  'layout',
  files(
    'caption.cpp',
    'dither.cpp',
    'frame.cpp',
    'geometry.cpp',
    'grid.cpp',
    'legibility.cpp',
    'overlay.cpp',
    'placement.cpp',
    'planes.cpp',
    'repeats.cpp',
    'sketch.cpp',
    'targets.cpp',
    'tiling.cpp',
  ),
  dependencies: layout_libraries,
  cpp_args: vectorised,
)

imaging_libraries = [
  layout_libraries,
  dependency('lcms2', include_type: 'system'),
  dependency('zimg', version: '>=3.0', include_type: 'system'),
]
imaging = declare_dependency(
  link_with: static_library(
    'imaging',
    files(
      'band.cpp',
      'bleed.cpp',
      'color.cpp',
      'compose.cpp',
      'matrix_transform.cpp',
      'plane_filter.cpp',
      'profile.cpp',
      'read_ahead.cpp',
      'scaler.cpp',
      'sheet.cpp',
    ),
    dependencies: imaging_libraries,
    link_with: layout,
    cpp_args: vectorised,
  ),
  dependencies: imaging_libraries,
)
