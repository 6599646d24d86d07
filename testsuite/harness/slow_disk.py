"""A disk as slow as a worn SD card, on which every fsync of the server's takes a set time."""
import subprocess
from pathlib import Path

from harness.program import preloading


class SlowDisk:
    """Start the server with `environment`. The disk is fast until delay() is called."""

    def __init__(self, folder):
        # It is compiled here, so that it fits any build: with a sanitizer, or of an old release.
        library = folder / "slow_disk.so"
        subprocess.run(["cc", "-shared", "-fPIC", "-Wall", "-Werror", "-o", library,
                        Path(__file__).with_suffix(".c")], check=True)
        self._file = folder / "slow_disk.delay"
        self.environment = {"LD_PRELOAD": preloading(library),
                            "SLOW_DISK_DELAY_FILE": str(self._file)}

    def delay(self, seconds):
        fresh = self._file.with_suffix(".new")
        fresh.write_text(str(round(seconds * 1000)))
        fresh.rename(self._file)
