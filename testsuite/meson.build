subdir('unit')
subdir('usb')
