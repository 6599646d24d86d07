subdir('common')
subdir('selphy')
subdir('mitsubishi')
subdir('compuprint')

families = [simulators_common, selphy_simulator, mitsubishi_simulator, compuprint_simulator]
simulators = declare_dependency(
  link_with: static_library('simulators', 'catalogue.cpp', dependencies: families),
  dependencies: families,
)
