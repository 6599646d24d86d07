"""Twenty clients print to every family and a pool, some of them on the wrong size, while faults,
cancels and kill -9 strike at random. The parts are in testsuite/soak.

scripts/soak runs it at full length. The seed fixes the jobs and the strikes, but not their timing.
"""
import os
import random
import time
from pathlib import Path

import pytest

pytest.register_assert_rewrite("soak")

from harness.program import SANITIZED, copy_program  # noqa: E402
from harness.slow_disk import SlowDisk  # noqa: E402
from soak.checks import check_queue  # noqa: E402
from soak.orders import plan  # noqa: E402
from soak.rounds import Rounds  # noqa: E402
from soak.site import Site  # noqa: E402

JOBS = int(os.environ.get("RIBBON_SOAK_JOBS", 60))
SEED = int(os.environ.get("RIBBON_SOAK_SEED", 1))


def at_rest(server):
    """Threads, descriptors and MiB of memory: the least seen in a second."""
    def look():
        time.sleep(0.1)
        process = Path(f"/proc/{server.process.pid}")
        pages = int((process / "statm").read_text().split()[1])
        return (len(os.listdir(process / "task")), len(os.listdir(process / "fd")),
                round(pages * os.sysconf("SC_PAGESIZE") / 2**20, 1))
    return tuple(map(min, zip(*(look() for _ in range(10)))))


def test_every_acknowledged_sheet_comes_out_once_and_in_order(start_server, guest, tmp_path):
    dice = random.Random(SEED)
    orders = plan(dice, JOBS)
    disk = SlowDisk(tmp_path)
    server = start_server(command=[copy_program(tmp_path)], environment=disk.environment)
    site = Site(server, disk, tmp_path, guest)
    rounds = Rounds(site, dice)

    # A kill hides a leak, so the last jobs all go through one process.
    rounds.run(orders[:JOBS * 6 // 10], kills=True)
    rounds.run(orders[JOBS * 6 // 10:JOBS * 7 // 10], kills=False)
    before = at_rest(site.server)
    rounds.run(orders[JOBS * 7 // 10:], kills=False)
    after = at_rest(site.server)
    print(f"\nThreads, descriptors and MiB before the last {JOBS - JOBS * 7 // 10} jobs {before},"
          f" and after them {after}")

    sheets, repeats = map(sum, zip(*(check_queue(site, name, orders) for name in site.queues)))
    assert after[:2] == before[:2]
    # Each queue's history is still filling in a short run, by less than this. A sanitizer holds on
    # to what is freed.
    assert SANITIZED or after[2] - before[2] < 8
    cancels = sum(order.cancel_after is not None for order in orders)
    print(f"Seed {SEED}: {JOBS} jobs, {sheets} sheets ({repeats} repeated at a doubt),"
          f" {cancels} cancels, {len(site.set_aside)} set aside,"
          f" {sum(map(len, site.cut_off.values()))} forms cut off, strikes {dict(rounds.strikes)}")
