avahi = dependency('avahi-client', include_type: 'system')
dns_sd = declare_dependency(
  link_with: static_library(
    'dns_sd',
    files(
      'announcement.cpp',
      'links.cpp',
      'publisher.cpp',
      'txt_record.cpp',
    ),
    dependencies: [ipp, avahi],
  ),
  dependencies: [ipp, avahi],
)
