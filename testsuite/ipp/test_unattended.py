"""No crash, disk, clock or slip of the owner's stops the queue, loses a job or repeats a sheet."""
import json
import os
import subprocess
import time
from datetime import datetime, timedelta, timezone
from pathlib import Path

import pytest
from PIL import ImageCms

from harness import documents
from harness.documents import numbered, photo
from harness.program import wait_for
from harness.unplugging import TIMED, unplug_after_last_data

CARDS = "media=om_card_54x86mm"


def message_of(printer, job=None):
    if job:
        return printer.job(job)["job-state-message"]
    return printer.attributes()["printer-state-message"]


def record_of(server, job):
    return json.loads((server.state / f"queues/1/jobs/{job}.json").read_text())


def test_a_job_that_is_prepared_at_two_deaths_is_set_aside(server, selphy):
    deadly = selphy.submit(documents.written_pdf([documents.SLOW_PAGE]), name="deadly")
    other = selphy.submit(photo(1))
    for _ in range(2):
        wait_for((server.state / f"queues/1/jobs/{deadly}.preparing").exists, "the preparation")
        server.kill()
        server.start()
    selphy.wait(other)
    assert selphy.state(deadly) == "held" and "Set aside" in message_of(selphy, deadly)
    assert "(deadly) is set aside" in server.log()
    selphy.do("Release-Job", job_id=deadly)
    selphy.wait(deadly, "processing")


def test_power_cuts_while_a_job_waits_for_paper_do_not_count(server):
    printer = server.add("canon_selphy-cp760", query=f"speed=instant&{CARDS}")
    printer.fault("paper-out")
    job = printer.submit(photo(1))
    for _ in range(3):
        printer.wait_for_reason("media-empty")
        server.kill()
        server.start()
    printer.fault(None)
    printer.wait(job)
    assert printer.numbers() == [1]


class Disk:
    """A small file system for the state directory. The simulators' paper lies elsewhere."""

    def __init__(self, directory):
        self.path = directory / "disk"
        self.path.mkdir()
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=24m", "tmpfs", self.path], check=True)
        (directory / "paper").mkdir()
        (self.path / "simulators").symlink_to(directory / "paper")

    def remount(self, mode):
        """It is refused while a file is being written."""
        wait_for(lambda: subprocess.run(["mount", "-o", f"remount,{mode}", self.path],
                                        capture_output=True).returncode == 0, "the remount")

    def fill(self):
        with (self.path / "filler").open("ab", buffering=0) as filler, pytest.raises(OSError):
            while True:
                filler.write(bytes(4096))


@pytest.fixture
def disk(tmp_path):
    yield (made := Disk(tmp_path))
    subprocess.run(["umount", "--lazy", made.path], check=True)


def test_a_read_only_disk_stops_printing_until_it_is_mended(disk, start_server):
    server = start_server(state_directory=disk.path)
    printer = server.add("canon_selphy-cp10", query="speed=100")
    job = printer.submit(documents.pwg_raster([numbered(number) for number in range(8)]))
    wait_for(printer.sheets, "the first sheet")
    disk.remount("ro")
    at_failure = len(printer.sheets())
    printer.wait(job, "pending")
    assert "read-only" in message_of(printer).lower() and "other" in printer.reasons()
    assert len(printer.sheets()) <= at_failure + 1
    disk.remount("rw")
    printer.wait(job)
    assert printer.numbers() == list(range(8))


def test_a_restart_on_a_read_only_disk_prints_nothing_and_takes_a_cancel(disk, start_server):
    server = start_server(state_directory=disk.path)
    printer = server.add("canon_selphy-cp10")
    printer.fault("unplugged")
    unwanted, wanted = printer.submit(photo(1), copies=50), printer.submit(photo(2))
    server.kill()
    disk.remount("ro")
    printer.fault(None)
    server.start()
    assert "read-only" in message_of(printer).lower()
    printer.do("Pause-Printer")
    assert "paused" in printer.reasons()
    printer.do("Resume-Printer")
    assert printer.state(wanted) == "pending"
    assert "could not be stored" in printer.do("Cancel-Job", job_id=unwanted)["status-message"]
    disk.remount("rw")
    printer.wait(wanted)
    assert printer.numbers() == [2] and record_of(server, unwanted)["state"] == "canceled"


def test_a_disk_that_another_program_fills_leaves_room_for_the_records(disk, start_server):
    server = start_server(state_directory=disk.path)
    printer = server.add("canon_selphy-cp10")
    printer.do("Pause-Printer")
    job = printer.submit(photo(1), copies=2)
    disk.fill()
    printer.do("Resume-Printer")
    printer.wait(job)
    assert record_of(server, job)["state"] == "completed"
    assert printer.send(photo()).status == "temporary-error"


def test_a_job_does_not_start_while_its_record_cannot_be_written(server, selphy):
    selphy.do("Pause-Printer")
    job = selphy.submit(photo(1))
    (obstacle := server.state / f"queues/1/jobs/{job}.json.new").mkdir()
    selphy.do("Resume-Printer")
    wait_for(lambda: "until progress can be stored" in message_of(selphy), "the message")
    selphy.wait(job, "pending")
    assert selphy.sheets() == []
    obstacle.rmdir()
    selphy.wait(job)
    assert selphy.numbers() == [1]


@pytest.mark.parametrize("family", TIMED)
def test_a_sheet_that_ends_unplugged_and_paused_is_not_repeated(start_server, family):
    server = start_server(wire_trace="true")
    printer = server.add(*TIMED[family][:3])
    job = printer.submit(photo(1))
    unplug_after_last_data(printer, family)
    printer.do("Pause-Printer")
    printer.wait(job, "pending")
    printer.fault(None)
    printer.wait(job)
    server.stop()
    server.start()
    printer.do("Resume-Printer")
    assert printer.state(job) == "completed" and printer.numbers() == [1]


@pytest.mark.parametrize("family", TIMED)
def test_nor_is_it_when_another_queue_uses_the_printer_first(start_server, family):
    server = start_server(wire_trace="true")
    driver, name, query, _ = TIMED[family]
    printer = server.add(driver, name, query)
    other = server.add(driver, "other", device=f"sim://{name}?{query}")
    job = printer.submit(photo(1))
    unplug_after_last_data(printer, family)
    printer.do("Pause-Printer")
    printer.wait(job, "pending")
    other.wait(other.submit(photo(2)), "processing")
    printer.fault(None)
    other.wait(1)
    assert printer.state(job) == "completed" and printer.numbers() == [1, 2]


@pytest.fixture
def profiled(server):
    """A paused queue with a default profile, and the profile's file."""
    (server.state / "profiles").mkdir()
    profile = server.state / "profiles" / "mine.icc"
    profile.write_bytes(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    printer = server.add("canon_selphy-cp10", color_profile="mine.icc")
    printer.do("Pause-Printer")
    return printer, profile


@pytest.mark.parametrize("slip, cure", [("renamed", "file"), ("renamed", "setting"),
                                        ("spoiled", "file")])
def test_jobs_wait_for_the_owners_profile(server, profiled, slip, cure):
    printer, profile = profiled
    first = printer.submit(photo(1))
    profile.rename(kept := profile.with_name("new.icc"))
    if slip == "spoiled":
        profile.write_text("no profile")
    second = printer.submit(photo(2))
    printer.do("Resume-Printer")
    wait_for(lambda: "mine.icc" in message_of(printer), "the reason")
    assert "mine.icc" in message_of(printer, second) and printer.state(first) == "pending"
    if cure == "file":
        kept.rename(profile)
    else:
        server.cli("modify", "-d", printer.name, "-o", "color-profile=new.icc")
    printer.wait(second)
    assert printer.numbers() == [1, 2]


def test_two_drivers_take_turns_on_one_serial_port(server):
    far_end, port = os.openpty()
    os.set_blocking(far_end, False)
    printers = [server.add(driver, name, device=f"serial://{os.ttyname(port)}?baud={baud}")
                for driver, name, baud in (("compuprint_3046-escpk", "one", 9600),
                                           ("compuprint_3056-oki", "other", 19200))]
    received = bytearray()

    def has_received(text):
        try:
            received.extend(os.read(far_end, 65536))
        except BlockingIOError:
            pass
        return text in received

    for turn, text in enumerate((b"first", b"second", b"third")):
        job = printers[turn % 2].submit(text + b"\n", "text/plain")
        wait_for(lambda: has_received(text), text.decode())
        printers[turn % 2].wait(job)
    assert [printer.reasons() for printer in printers] == [["none"], ["none"]]
    for descriptor in (far_end, port):
        os.close(descriptor)


def test_two_queues_cannot_have_one_raw_port(server):
    server.add("compuprint_3046-escpk", "one", raw_port=9100)
    server.add("compuprint_3046-escpk", "other")
    result = server.cli("modify", "-d", "other", "-o", "raw-port=9100", check=False)
    assert result.returncode != 0 and "one has it already" in result.stderr


@pytest.mark.parametrize("jump", ["+5y", "-5y"])
def test_a_jump_of_the_clock_ends_no_kept_file_limit_or_hold(start_server, guest, tmp_path, jump):
    (offset := tmp_path / "offset").write_text("+0\n")
    server = start_server(environment={
        "LD_PRELOAD": str(next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"))),
        "FAKETIME_TIMESTAMP_FILE": str(offset), "FAKETIME_NO_CACHE": "1",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1", "NO_FAKE_STAT": "1"})
    printer = server.add("canon_selphy-cp10", guest_sheets=1)
    visitor = printer.seen_by(guest)
    visitor.print(photo(1))
    soon, tomorrow = (printer.submit(photo(), job_hold_until_time=datetime.now(timezone.utc) + wait)
                      for wait in (timedelta(seconds=3), timedelta(days=1)))
    (new := tmp_path / "offset.new").write_text(jump + "\n")
    new.rename(offset)
    printer.wait(soon)
    for _ in ("while running", "after a restart"):
        job = printer.print(photo(2))["job-id"]
        assert abs(record_of(server, job)["created"] - time.time()) > 4 * 365 * 86400
        assert (server.state / "queues/1/jobs/1.document").exists()
        assert printer.state(tomorrow) == "held"
        refusal = visitor.send(photo())["status-message"]
        assert "again in 60 minutes" in refusal or "again in 59 minutes" in refusal
        server.stop()
        server.start()
