box = declare_dependency(
  link_with: static_library('box', files('client.cpp'), dependencies: [core, json]),
  dependencies: [core, json],
)
