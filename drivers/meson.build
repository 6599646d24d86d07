# The one list of printer families. Each has a folder of its name in drivers/, simulators/ and
# testsuite/unit/. docs/architecture.md says what belongs in them.
families = ['selphy', 'mitsubishi', 'dnp', 'compuprint']

usb_ids_script = [find_program('python3'), files('../scripts/usb_ids.py')]
usb_tables = []
foreach family : families
  usb_tables += files(family / 'usb_ids.txt')
endforeach
subdir('common')

drawings = []
family_drivers = []
family_includes = []
family_functions = []
foreach family : families
  subdir(family)
  family_drivers += get_variable(family + '_driver')
  family_includes += '#include "drivers/@0@/@0@.h"'.format(family)
  family_functions += family + '::drivers'
endforeach

configure_file(
  input: 'families.h.in',
  output: 'families.h',
  configuration: {
    'includes': '\n'.join(family_includes),
    'functions': ', '.join(family_functions),
  },
)
