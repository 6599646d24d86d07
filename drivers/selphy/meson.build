selphy_driver = declare_dependency(dependencies: core)
