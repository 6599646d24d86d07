"""The installed Gutenprint, as a program whose jobs ours are compared with."""
import os
import re
import subprocess
from pathlib import Path

import pytest

PPD_MAKER = Path("/usr/lib/cups/driver/gutenprint.5.3")
FILTER = Path("/usr/lib/cups/filter/rastertogutenprint.5.3")


class Gutenprint:
    """One of its models, such as "canon-cp760". If it is not installed, the test is skipped."""

    def __init__(self, model, directory):
        if not FILTER.exists():
            pytest.skip("printer-driver-gutenprint is not installed")
        self.ppd = directory / f"{model}.ppd"
        self.ppd.write_bytes(subprocess.check_output(
            [PPD_MAKER, "cat", f"gutenprint.5.3://{model}/expert"], timeout=120))

    def sizes(self):
        """Each size's name, width and length in points."""
        return re.findall(r'^\*PaperDimension (\w+)/.*"([\d.]+) ([\d.]+)"', self.ppd.read_text(),
                          re.M)

    def job(self, raster, size_name, options=""):
        """The job for a raster's bytes, with the colours left as they are."""
        return subprocess.check_output(
            [FILTER, "1", "user", "title", "1",
             f"PageSize={size_name} {options} StpColorCorrection=Raw StpImageType=None"],
            input=raster, env={**os.environ, "PPD": str(self.ppd), "LC_ALL": "C"},
            stderr=subprocess.DEVNULL, timeout=120)
