sources = files(
  'budget_test.cpp',
  'child_test.cpp',
  'confinement_test.cpp',
  'machine_test.cpp',
  'rendered_document_test.cpp',
)
subjects = [print, renderer_service]
