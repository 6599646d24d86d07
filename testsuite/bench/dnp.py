"""Measures how long a DNP printer waits for its host, with us and with Gutenprint. Prints a table.

Usage: scripts/bench dnp, as root. Both print the same separate jobs on a simulated RX1HS behind the
USB rig, at its real speed, which takes about ten minutes. The exit status is 1 if a target is
missed.
"""

import argparse
import os
import shlex
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from bench import samples
from bench.photos import FILTERS
from bench.server import row
from harness import network
from harness.figures import figures
from harness.gutenprint import Gutenprint
from harness.program import wait_for
from harness.server import Server
from usb.devices import Device, Rig, queue_for

BACKEND = "/usr/lib/cups/backend/gutenprint53+usb"


def plug(rig: Rig) -> Device:
    device: Device = rig.plug("rx1", "speed=1&draw=false", manufacturer="Dai Nippon Printing")
    return device


def finish(device: Device, jobs: int, start: float) -> tuple[float, float]:
    """The seconds until the last sheet, and the share of waiting since the first one began."""
    wait_for(lambda: len(device.sheets()) == jobs, "the last sheet", timeout=60 * jobs)
    seconds = time.monotonic() - start
    assert not device.violations()
    idle, printing = (figures(device)[name] for name in ("idle-seconds", "printing-seconds"))
    device.unplug()
    return seconds, idle / (idle + printing)


def ours(rig: Rig, folder: Path, photo: Path, jobs: int) -> tuple[float, float]:
    device = plug(rig)
    with closing(Server(folder, rig.environment)) as server:
        server.start()
        queue = queue_for(server, "1343-0005")
        start = time.monotonic()
        for _ in range(jobs):
            queue.submit(photo.read_bytes())
        return finish(device, jobs, start)


def gutenprints(rig: Rig, folder: Path, photo: Path, jobs: int) -> tuple[float, float]:
    """One chain of filters and backend after another, as cupsd runs them."""
    device = plug(rig)
    job = "1 bench bench 1 'PageSize=w288h432 StpBorderless=True print-scaling=fill'"
    on_rig = " ".join(f"{name}={shlex.quote(value)}" for name, value in rig.environment.items())
    chain = (f"{FILTERS}/imagetoraster {job} {shlex.quote(str(photo))} | "
             f"{FILTERS}/rastertogutenprint.5.3 {job} | "
             f"timeout -s KILL 120 env {on_rig} {BACKEND} {job}")
    environment = {**os.environ, "PPD": str(Gutenprint("dnp-dsrx1", folder).ppd),
                   "DEVICE_URI": f"gutenprint53+usb://dnp-dsrx1/SN{len(rig.devices)}"}
    start = time.monotonic()
    for _ in range(jobs):
        subprocess.run(["bash", "-o", "pipefail", "-c", chain], env=environment, check=True,
                       stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return finish(device, jobs, start)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=20)
    jobs = parser.parse_args().jobs
    network.isolate()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        samples.write_photo(folder / "photo.jpg", 4032, 3024)
        for part in ("rig", "server"):
            (folder / part).mkdir()
        with closing(Rig(folder / "rig")) as rig:
            our_time, our_wait = ours(rig, folder / "server", folder / "photo.jpg", jobs)
            their_time, their_wait = gutenprints(rig, folder, folder / "photo.jpg", jobs)
    print("| Case | Result | Target | Met |\n|---|---|---|---|")
    return 0 if all([
        row(f"An RX1HS waits, over {jobs} separate jobs",
            f"{our_wait:.1%}, and {their_wait:.1%} with Gutenprint", "1 %", our_wait < 0.01),
        row("The time until the last sheet",
            f"{our_time:.0f} s, and {their_time:.0f} s with Gutenprint", "Less",
            our_time < their_time)]) else 1


if __name__ == "__main__":
    sys.exit(main())
