# Each family's meson.build in drivers/ names its drawings.
icons = []
foreach drawing : drawings
  foreach size : [48, 128, 512]
    icons += files('@0@-@1@.png'.format(drawing, size))
  endforeach
endforeach
