from usb.conftest import rig, serve  # noqa: F401
