"""Lists and downloads a large album while photos print, and prints a Markdown table.

Usage: scripts/bench album, as root. It needs 8 GB of disk for the ZIP file. The exit status is 1 if
a target is missed.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path

from bench import samples
from bench.server import row
from harness import documents, network
from harness.server import Server
from harness.web import Web

PRINTS = 2000
MOST_MEBIBYTES = 16


def multiply(album: Path) -> None:
    """Makes the album's one print into many, each of a job of its own. The pictures are links."""
    first = album / "1"
    record = json.loads((first / "entry.json").read_text())
    for number in range(2, PRINTS + 1):
        folder = album / str(number)
        folder.mkdir()
        for picture in first.glob("*.jpg"):
            os.link(picture, folder / picture.name)
        (folder / "entry.json").write_text(json.dumps({**record, "job-uuid": f"job {number}"}))


def mebibytes(server: Server) -> float:
    """The resident memory of the server and its ZIP writer. Shared pages are shared out."""
    processes = [Path(f"/proc/{server.process.pid}")]
    kibibytes = 0
    for listing in processes[0].glob("task/*/children"):
        with suppress(OSError):
            processes += [Path("/proc", child) for child in listing.read_text().split()
                          if Path("/proc", child, "comm").read_text().startswith("ribbon-zip")]
    for process in processes:
        with suppress(OSError, IndexError):
            kibibytes += int((process / "smaps_rollup").read_text().split("\nPss:")[1].split()[0])
    return kibibytes / 1024


def list_and_download(server: Server, file: Path) -> int:
    """Returns the number of prints listed."""
    web, listed, before = Web(server.client), 0, 2**31 - 1
    while prints := web.get(f"/booth/album.json?before={before}")["prints"]:
        listed, before = listed + len(prints), prints[-1]["id"]
    with closing(server.client.connect()) as connection, file.open("wb") as copy:
        connection.request("GET", "/booth/album.zip")
        shutil.copyfileobj(connection.getresponse(), copy)
    return listed


def peak_during(server: Server, work: Callable[[], int]) -> tuple[float, int]:
    with ThreadPoolExecutor() as pool:
        running, peak = pool.submit(work), 0.0
        while not running.done():
            peak = max(peak, mebibytes(server))
            time.sleep(0.02)
        return peak, running.result()


def main() -> int:
    network.isolate()
    print("| Case | Result | Target | Met |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name, closing(Server(Path(name))) as server:
        photo, archive = Path(name, "photo.jpg"), Path(name, "album.zip")
        samples.write_photo(photo, 4032, 3024)
        printer = server.start().add("canon_selphy-cp10", "booth", album="true")
        printer.print(photo)

        def print_until(done: Callable[[int], bool]) -> int:
            sheets = 0
            while not done(sheets):
                printer.print(documents.photo(sheets))
                sheets += 1
            return sheets

        def print_and_download() -> int:
            with ThreadPoolExecutor() as pool:
                download = pool.submit(list_and_download, server, archive)
                sheets = print_until(lambda _: download.done())
                assert download.result() >= PRINTS
                return sheets

        server.stop()
        album = next(server.state.glob("queues/*/album"))
        shutil.copytree(album, Path(name, "one"))
        server.start()
        small, _ = peak_during(server, lambda: print_until(lambda sheets: sheets == 20))
        server.stop()
        shutil.rmtree(album)
        Path(name, "one").rename(album)
        multiply(album)
        server.start()
        start = time.monotonic()
        large, sheets = peak_during(server, print_and_download)
        seconds, size = time.monotonic() - start, archive.stat().st_size

        tested = subprocess.run(["unzip", "-tqq", archive]).returncode == 0
        with zipfile.ZipFile(archive) as listing:
            members = len(listing.namelist())
        met = [row(f"Listing and downloading {PRINTS:,} prints",
                   f"{large - small:.1f} MiB more than printing with a small album",
                   f"{MOST_MEBIBYTES} MiB", large - small < MOST_MEBIBYTES),
               row("Printing meanwhile", f"{sheets} sheets in {seconds:.0f} s", "It goes on",
                   sheets >= 3),
               row("`unzip -t`", f"{members:,} files, {size / 2**30:.1f} GiB", "Above 4 GiB",
                   tested and members >= 2 * PRINTS and size > 2**32)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
