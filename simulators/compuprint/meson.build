compuprint_simulator_libraries = [
  core,
  cups,
  dependency('freetype2', include_type: 'system'),
  cpp.find_library('zint', has_headers: ['zint.h']),
]

compuprint_simulator = declare_dependency(
  link_with: static_library(
    'compuprint-simulator',
    files(
      'bar_code.cpp',
      'compuprint.cpp',
      'escp.cpp',
      'escp_syntax.cpp',
      'font.cpp',
      'interpreter.cpp',
      'mechanism.cpp',
      'oki.cpp',
      'paper.cpp',
      'setup.cpp',
      'text_style.cpp',
    ),
    dependencies: compuprint_simulator_libraries,
  ),
  dependencies: compuprint_simulator_libraries,
)
