subdir('common')

family_simulators = [simulators_common]
family_includes = []
family_functions = []
foreach family : families
  subdir(family)
  family_simulators += get_variable(family + '_simulator')
  family_includes += '#include "simulators/@0@/@0@.h"'.format(family)
  family_functions += 'make_' + family
endforeach

configure_file(
  input: 'families.h.in',
  output: 'families.h',
  configuration: {
    'includes': '\n'.join(family_includes),
    'functions': ', '.join(family_functions),
  },
)

simulators = declare_dependency(
  link_with: static_library('simulators', 'catalogue.cpp', dependencies: family_simulators),
  dependencies: family_simulators,
)
