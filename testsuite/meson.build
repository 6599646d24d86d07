subdir('unit')
subdir('fuzz')
subdir('usb')
