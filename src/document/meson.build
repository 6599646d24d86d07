document = declare_dependency(dependencies: core)
