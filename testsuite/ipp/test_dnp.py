"""A DNP printer behind the queue: what clients are offered, and jobs that share its buffers."""
import pytest
from PIL import Image, ImageStat

from harness.documents import number_on, photo
from harness.figures import figures
from harness.program import wait_for


def submit_together(queue, count, **options):
    queue.do("Pause-Printer")
    jobs = [queue.submit(photo(number + 1), **options) for number in range(count)]
    queue.do("Resume-Printer")
    return jobs


def test_separate_jobs_share_panels_and_come_out_in_order(server):
    printer = server.add("dnp_ds620", query="speed=10")
    for job in submit_together(printer, 5):
        printer.wait(job)
    assert printer.numbers() == [1, 2, 3, 4, 5]
    assert figures(printer)["printer-jobs"] == 3


def test_the_next_job_is_in_the_printer_before_the_first_is_out(server):
    printer = server.add("dnp_ds-rx1", query="speed=instant&draw=false")
    printer.fault("stall")
    jobs = submit_together(printer, 3)
    wait_for(lambda: figures(printer)["printer-jobs"] == 2, "both buffers to fill")
    assert [printer.state(job) for job in jobs] == ["processing", "processing", "pending"]
    printer.fault(None)
    for job in jobs:
        printer.wait(job)
    assert figures(printer)["printer-jobs"] == len(printer.sheets()) == 3


def test_a_pool_leaves_sheets_with_a_printer_that_will_resume_them(server):
    left, right = (server.add("dnp_ds-rx1", name) for name in ("left", "right"))
    server.cli("add", "-d", "party", "-v", "pool://left,right")
    pool = server.printer("party")
    left.fault("stall")
    right.do("Pause-Printer")
    jobs = submit_together(pool, 4)
    wait_for(lambda: figures(left)["printer-jobs"] == 2, "both buffers to fill")
    left.fault("jam")
    left.wait_for_reason("media-jam")
    right.do("Resume-Printer")
    pool.wait(jobs[3])
    left.fault(None)
    for job in jobs:
        pool.wait(job)
    assert (left.numbers(), right.numbers()) == ([1, 2], [3, 4])


def test_strips_as_the_default_cut_a_phones_plain_4x6(server):
    printer = server.add("dnp_ds-rx1", finishings="trim")
    printer.print(photo(), media="na_index-4x6_4x6in")
    assert len(printer.sheets()) == 2


def test_a_qw410_prints_a_page_on_each_of_three_strips(server):
    printer = server.add("dnp_qw410")
    printer.print(photo(0x48c), media="oe_photo-strip_2x4in")
    assert len(printer.sheets()) == 3
    for sheet in printer.sheets():
        with Image.open(sheet) as strip:
            assert strip.height == 1266 and 600 <= strip.width <= 618
    middles = [ImageStat.Stat(Image.open(sheet).crop((100, 100, 500, 1100))).mean
               for sheet in printer.sheets()]
    assert middles[0] == pytest.approx(middles[1], abs=8) == middles[2]


def test_high_quality_is_the_same_picture(server):
    printer = server.add("dnp_ds-rx1", print_quality="high")
    printer.print(photo(0x48c))
    assert [number_on(sheet) for sheet in printer.sheets()] == [0x48c]


def test_what_is_offered_follows_the_firmware(server):
    old = server.add("dnp_ds620", "old", "speed=instant&firmware=1.00")
    new = server.add("dnp_ds620", "new")
    for printer in (old, new):
        wait_for(lambda: "printer-firmware-string-version" in printer.attributes(), "the status")
    for name, value in (("media-type", "photographic-satin"), ("media", "na_6x9_6x9in")):
        assert value in new.attributes().all(f"{name}-supported")
        assert value not in old.attributes().all(f"{name}-supported")
    assert "photographic-matte" in old.attributes().all("media-type-supported")
