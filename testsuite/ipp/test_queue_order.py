"""Everyone is accepted, and the first to come is the first printed."""
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness import documents, ipp
from harness.documents import numbered, photo
from harness.program import wait_for

FORMATS = {
    "jpeg": photo,
    "pdf": lambda number: documents.pdf([numbered(number)]),
    "pwg": lambda number: documents.pwg_raster([numbered(number)]),
    "urf": lambda number: documents.apple_raster([numbered(number)]),
}


def test_twenty_phones_send_raster_at_once_to_an_empty_printer(selphy):
    selphy.fault("paper-out")
    with ThreadPoolExecutor(20) as phones:
        ids = list(phones.map(lambda number: selphy.submit(FORMATS["urf"](number)), range(20)))
    selphy.wait_for_reason("media-empty")
    selphy.fault(None)
    selphy.wait(max(ids))
    assert selphy.numbers() == sorted(range(20), key=ids.__getitem__)


def test_the_order_outlasts_a_pause_and_a_restart(server, selphy):
    selphy.do("Pause-Printer")
    ids = [selphy.submit(make(number)) for number, make in enumerate(FORMATS.values())]
    server.stop()
    server.start()
    assert selphy.reasons() == ["paused"]
    assert [job["job-id"] for job in selphy.jobs("not-completed")] == ids
    assert selphy.sheets() == []
    selphy.do("Resume-Printer")
    selphy.wait(ids[-1])
    assert selphy.numbers() == [0, 1, 2, 3]


@pytest.mark.parametrize("format", FORMATS)
def test_hold_release_and_cancel_work_for_every_format(selphy, format):
    make = FORMATS[format]
    selphy.do("Pause-Printer")
    asked = selphy.submit(make(1), job_hold_until="indefinite")
    held, cancelled, plain = (selphy.submit(make(number)) for number in (2, 3, 4))
    selphy.do("Hold-Job", job_id=held)
    selphy.do("Cancel-Job", job_id=cancelled)
    selphy.do("Resume-Printer")
    selphy.wait(plain)
    assert [selphy.state(job) for job in (asked, held, cancelled)] == ["held", "held", "canceled"]
    for job in (held, asked):
        selphy.do("Release-Job", job_id=job)
        selphy.wait(job)
    assert selphy.numbers() == [4, 2, 1]
    for operation in ("Hold-Job", "Release-Job", "Cancel-Job"):
        assert selphy.request(operation, job_id=plain).status == "not-possible"


@pytest.fixture
def busy(server):
    """A printer that is part of the way through job 1, of pages 0 to 11."""
    printer = server.add("canon_selphy-cp10", query="speed=100")
    printer.submit(documents.pwg_raster([numbered(number) for number in range(12)]))
    wait_for(printer.sheets, "the first sheet")
    return printer


def test_cancel_finishes_the_sheet_in_progress_and_drops_the_rest(busy):
    busy.do("Cancel-Job", job_id=1)
    busy.print(photo(99))
    done = busy.wait(1, "canceled")["job-impressions-completed"]
    assert done < 12
    assert busy.numbers() == [*range(done), 99]


def test_a_pause_stops_between_sheets_and_the_job_goes_on_from_there(busy):
    busy.do("Pause-Printer")
    assert busy.wait(1, "pending")["job-impressions-completed"] == len(busy.sheets()) < 12
    busy.do("Resume-Printer")
    busy.wait(1)
    assert busy.numbers() == list(range(12))


def test_a_shutdown_finishes_the_sheet_and_repeats_none(server, busy):
    server.cli("shutdown")
    assert server.process.wait(60) == 0
    assert len(busy.sheets()) < 12
    server.start()
    busy.wait(1)
    assert busy.numbers() == list(range(12))


def test_a_deleted_printer_takes_its_jobs_along(server, busy):
    server.cli("delete", "-d", busy.name)
    assert busy.request("Get-Jobs").status == "not-found"
    assert list(server.state.glob("queues/*/jobs/*")) == []
    assert server.add("canon_selphy-cp10").jobs() == []


def test_a_guest_changes_only_jobs_of_their_own(selphy, guest):
    selphy.do("Pause-Printer")
    visitor = selphy.seen_by(guest)
    theirs, others = visitor.submit(photo(), name="mine"), selphy.submit(photo(), name="secret")
    assert [job["job-name"] for job in visitor.jobs()] == ["mine", "Private"]
    for operation in ("Hold-Job", "Release-Job", "Cancel-Job"):
        assert visitor.request(operation, job_id=others).status == "not-authorized"
    visitor.do("Cancel-My-Jobs")
    assert [selphy.state(job) for job in (theirs, others)] == ["canceled", "pending"]


def test_a_job_is_found_by_its_uri(selphy):
    uri = selphy.print(photo())["job-uri"]
    request = ipp.encode("Get-Job-Attributes", {ipp.OPERATION: {
        "attributes-charset": "utf-8", "attributes-natural-language": "en", "job-uri": uri}})
    connection = selphy.client.connect()
    connection.request("POST", "/", request, {"Content-Type": "application/ipp"})
    assert ipp.decode(connection.getresponse().read())["job-uri"] == uri


def test_a_photo_without_a_size_that_comes_before_its_printer_takes_what_is_loaded(server):
    printer = server.printer("late")
    printer.fault("unplugged")
    server.add("canon_selphy-cp760", "late", "speed=instant&media=om_card_54x86mm")
    postcard = printer.submit(photo(1), media="jpn_hagaki_100x148mm")
    any_size = printer.submit(photo(2))
    server.kill()
    server.start()
    printer.fault(None)
    assert printer.wait(any_size)["media"] == "om_card_54x86mm"
    printer.wait_for_reason("media-needed")
    assert printer.state(postcard) == "pending" and printer.numbers() == [2]
