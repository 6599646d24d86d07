"""python3 -m ribbon_box serve|preset - the two units of ribbon-printer-box run this."""
import logging
import sys

logging.basicConfig(level=logging.INFO, format="%(message)s")
if sys.argv[1:] == ["serve"]:
    from .service import serve
    serve()
elif sys.argv[1:] == ["preset"]:
    from .preset import preset
    preset()
else:
    sys.exit(__doc__)
