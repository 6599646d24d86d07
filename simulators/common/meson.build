simulators_common = declare_dependency(dependencies: core)
