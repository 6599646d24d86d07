web_sources += files(
  'artwork_fields.cpp',
  'drafts.cpp',
  'job_form.cpp',
  'previews.cpp',
  'printing.cpp',
  'qr_code.cpp',
  'recent_prints.cpp',
  'routes.cpp',
  'status.cpp',
  'uploads.cpp',
)
