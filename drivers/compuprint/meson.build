compuprint_driver = declare_dependency(dependencies: core)
