"""A disk that takes its time makes clients wait, and costs no sheet."""
import time

import pytest

from harness.documents import photo
from harness.figures import figures
from harness.program import wait_for
from harness.slow_disk import SlowDisk

CARD = "om_card_54x86mm"


@pytest.fixture
def disk(tmp_path):
    return SlowDisk(tmp_path)


@pytest.fixture
def server(start_server, disk):
    return start_server(environment=disk.environment)


def test_a_job_is_acknowledged_only_after_its_document_and_its_record_are_flushed(disk, selphy):
    selphy.do("Pause-Printer")
    disk.delay(0.3)
    start = time.monotonic()
    selphy.submit(photo())
    assert time.monotonic() - start >= 2 * 0.3
    disk.delay(0)


@pytest.mark.parametrize("order", ["slow,fast", "fast,slow"])
def test_stopping_a_pool_abandons_no_sheet(disk, server, order):
    """The slower member still needs its planes while the faster one's sheet is being recorded."""
    members = [server.add("canon_selphy-cp760", name, f"speed={speed}&media={CARD}")
               for name, speed in (("fast", 12), ("slow", 4))]
    server.cli("add", "-d", "party", "-v", f"pool://{order}")
    party = server.printer("party")
    jobs = [party.submit(photo(number), media=CARD) for number in range(2)]
    wait_for(lambda: all(figures(member)["feeds"] for member in members), "two moving sheets")
    disk.delay(1.5)
    server.stop()
    assert [len(member.sheets()) for member in members] == [
        figures(member)["feeds"] for member in members]

    disk.delay(0)
    server.start()
    for job in jobs:
        party.wait(job)
    assert sorted(members[0].numbers() + members[1].numbers()) == [0, 1]
