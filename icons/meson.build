icons = []
foreach drawing : ['compuprint', 'mitsubishi', 'selphy-cp', 'selphy-es']
  foreach size : [48, 128, 512]
    icons += files('@0@-@1@.png'.format(drawing, size))
  endforeach
endforeach
