imaging = declare_dependency(dependencies: core)
