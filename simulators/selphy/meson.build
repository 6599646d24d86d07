selphy_simulator = declare_dependency(dependencies: core)
