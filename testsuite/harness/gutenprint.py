"""The installed Gutenprint, as a program whose jobs ours are compared with."""
import os
import re
import struct
import subprocess
from pathlib import Path

import pytest

from harness import documents

PPD_MAKER = Path("/usr/lib/cups/driver/gutenprint.5.3")
FILTER = Path("/usr/lib/cups/filter/rastertogutenprint.5.3")


def raster_of(page):
    """PWG raster, but with the colour space that Gutenprint asks for: plain RGB."""
    raster = bytearray(documents.pwg_raster([page], (300, 300)))
    struct.pack_into(">I", raster, 4 + 400, 1)
    return raster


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

    def _command(self, size_name, options):
        options = f"PageSize={size_name} {options} StpColorCorrection=Raw StpImageType=None"
        return {"args": [FILTER, "1", "user", "title", "1", options],
                "env": {**os.environ, "PPD": str(self.ppd), "LC_ALL": "C"},
                "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}

    def job(self, raster, size_name, options=""):
        """The job for a raster's bytes, with the colours left as they are."""
        return subprocess.run(**self._command(size_name, options), input=raster, check=True,
                              timeout=120).stdout

    def job_start(self, raster_file, size_name, options, length):
        """The first bytes of that job, without the cost of the rest."""
        with raster_file.open("rb") as raster:
            return first_output(length, stdin=raster, **self._command(size_name, options))


def first_output(length, **command):
    """The start of what a command writes. It is stopped there."""
    with subprocess.Popen(**{"stdout": subprocess.PIPE, **command}) as process:
        start = process.stdout.read(length)
        process.kill()
    return start
