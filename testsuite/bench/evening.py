"""Measures a pool beside one printer, and the panels that separate 4x6 jobs use. Prints a table.

Usage: scripts/bench evening, as root. It takes about two minutes, nearly all of them spent
waiting for simulated printers. The exit status is 1 if a target is missed.
"""

import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from bench.server import row
from harness import network
from harness.documents import photo
from harness.figures import figures
from harness.server import Printer, Server

JOBS = 20
POOL_SIZE = 4
# About 5 s for a postcard. A simulator's own drawing would show at a much higher speed.
SELPHY = ("canon_selphy-cp760", "speed=9")


def seconds_for_jobs(queue: Printer) -> float:
    queue.do("Pause-Printer")
    jobs = [queue.submit(photo(number)) for number in range(JOBS)]
    start = time.monotonic()
    queue.do("Resume-Printer")
    for job in jobs:
        queue.wait(job)
    return time.monotonic() - start


def pool(server: Server) -> bool:
    driver, query = SELPHY
    alone = seconds_for_jobs(server.add(driver, "alone", query))
    members = [server.add(driver, f"member{number}", query) for number in range(POOL_SIZE)]
    server.cli("add", "-d", "party", "-v", "pool://" + ",".join(member.name for member in members))
    together = seconds_for_jobs(server.printer("party"))
    assert sum(len(member.sheets()) for member in members) == JOBS
    return row(f"{JOBS} postcards on a pool of {POOL_SIZE} SELPHYs, beside one",
               f"{alone / together:.2f} times as fast", "3.8", alone / together >= 3.8)


def panels(server: Server) -> bool:
    """The jobs come one by one to a printer that is ready, so the first may find no partner."""
    printer = server.add("mitsubishi_cp-d70dw", "d70", "speed=10&draw=false")
    for job in [printer.submit(photo(number)) for number in range(JOBS)]:
        printer.wait(job)
    used = figures(printer)["panels"]
    return row(f"{JOBS} separate 4x6 jobs on a CP-D70DW with 6x8 ribbon", f"{used:.0f} panels",
               "11", 0 < used <= 11)


def main() -> int:
    network.isolate()
    print("| Case | Result | Target | Met |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as directory, closing(Server(Path(directory))) as server:
        server.start()
        return 0 if all([panels(server), pool(server)]) else 1


if __name__ == "__main__":
    sys.exit(main())
