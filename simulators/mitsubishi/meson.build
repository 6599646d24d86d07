mitsubishi_simulator = declare_dependency(dependencies: core)
