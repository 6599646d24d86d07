"""Times photos on a small machine while a guest sends endless PDFs, and prints a Markdown table.

Usage: scripts/bench slow_guest, as root. The exit status is 1 if a target is missed.
"""

import re
import statistics
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from bench import samples
from bench.first_byte import time_to_printer
from bench.photos import SELPHY
from harness import ipp, network
from harness.renderers import claiming_512_mb, renderers_of
from harness.server import Printer, Server
from harness.slow_documents import slow_pdf

PHOTOS = 20
MOST_SECONDS = 5
MOST_MEBIBYTES = 300


def resident_mebibytes(server: Server) -> float:
    """Of the server and its renderers. A library that they share counts for each."""
    total = 0
    for pid in (server.process.pid, *renderers_of(server)):
        try:
            found = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
        except OSError:
            continue
        total += int(found[1]) if found else 0
    return total / 1024


def flood(printer: Printer, cancels: bool) -> Callable[[], None]:
    """One step of a guest who keeps sending, and who may cancel so as to start afresh."""
    document, sent = slow_pdf(), []

    def step() -> None:
        reply = printer.send(document)
        if reply.status == "ok":
            sent.append(reply["job-id"])
        if cancels and len(sent) > 20:
            printer.request("Cancel-Job", job_id=sent.pop(0))
    return step


def measure(server: Server, photo: bytes, guests_step: Callable[[], None]) -> tuple[list, float]:
    done, memory = threading.Event(), [0.0]

    def repeat(step: Callable[[], None]) -> None:
        while not done.wait(0.05):
            step()
    threads = [threading.Thread(target=repeat, args=[step])
               for step in (guests_step, lambda: memory.append(resident_mebibytes(server)))]
    for thread in threads:
        thread.start()
    try:
        time.sleep(0.2)
        return [time_to_printer(server, SELPHY, photo) for _ in range(PHOTOS)], max(memory)
    finally:
        done.set()
        for thread in threads:
            thread.join()


def main() -> int:
    network.isolate()
    machine = network.Peer()
    guest = ipp.Client(host=machine.server, machine=machine, user="guest")
    print("| The guest | Print-Job to the printer, s: median, longest | Peak memory, MiB | Target "
          "| Met |")
    print("|---|---|--:|---|---|")
    all_met = True
    for label, cancels in (("Sends without pause", False), ("Also cancels its oldest", True)):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            samples.write_photo(folder / "photo.jpg", 4032, 3024)
            with closing(Server(folder, command=claiming_512_mb(folder),
                                wire_trace="true")) as server:
                server.start().add(SELPHY, SELPHY)
                step = flood(server.add(SELPHY, "flooded").seen_by(guest), cancels)
                seconds, memory = measure(server, (folder / "photo.jpg").read_bytes(), step)
        met = max(seconds) <= MOST_SECONDS and memory < MOST_MEBIBYTES
        all_met &= met
        print(f"| {label} | {statistics.median(seconds):.2f}, {max(seconds):.2f} | {memory:.0f} | "
              f"{MOST_SECONDS} s, {MOST_MEBIBYTES} MiB | {'yes' if met else '**no**'} |")
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
