"""The CP-D80DW as an IPP client sees it."""
import pytest
from PIL import Image

from harness import documents, ipp
from harness.program import wait_for

D80 = "mitsubishi_cp-d80dw"
TRIM = 11

ERRORS = [
    ("01", "output-tray-missing", "put the paper scrap bin back"),
    ("02", "marker-supply-empty", "install an ink ribbon"),
    ("03", "media-empty", "install a paper roll"),
    ("04", "media-needed", "use paper and ribbon of the same size"),
    ("05 09", "marker-supply-empty", "fit a new"),
    ("06", "marker-supply-empty", "fit a ribbon made for this printer"),
    ("07", "media-needed", "load the media for this size"),
    ("08", "media-empty", "fit a new paper roll"),
    ("0A", "cover-open", "close the printing unit"),
    ("0B", "cover-open", "load it again and close the unit"),
    ("0C", "other", "send it again"),
    ("0D 0E 0F", "media-jam", "load the paper again"),
    ("10", "media-jam", "check it for tears"),
    ("20 21 22 23 25 26 27 28 29", "media-jam", "clear the jam"),
    ("31 34", "media-jam", "take the paper out"),
    ("30 32 33 36 37", "other", "switch the printer off and on"),
    ("3A", "other", "try another ribbon"),
    ("3B 3C 3D 3E 40", "other", "call for service"),
    ("3F", "other", "check the fan"),
]


def sizes(printer):
    found = []
    for path in printer.sheets():
        with Image.open(path) as sheet:
            found.append(sheet.size)
    return found


def showing(printer, text):
    """The printer's attributes, once its message holds the text."""
    def attributes():
        now = printer.attributes()
        return now if text in now["printer-state-message"] else None
    return wait_for(attributes, f"the message {text}")


def test_five_copies_are_five_sheets_in_three_printer_jobs(server):
    printer = server.add(D80)
    wait_for(lambda: "prints-remaining" in printer.attributes(), "the first status")
    before = printer.attributes()
    printer.print(documents.photo(0x48C), copies=5)
    after = printer.attributes()

    assert [documents.number_on(sheet) for sheet in printer.sheets()] == [0x48C] * 5
    assert printer.violations() == []
    assert (before["prints-remaining"], after["prints-remaining"]) == (400, 395)
    # The simulator's lifetime count goes up by one for each printer job.
    assert after["printer-impressions-completed"] - before["printer-impressions-completed"] == 3


def test_the_printer_tells_its_ribbon_firmware_and_serial_number(server):
    printer = server.add(D80, query="speed=instant&media=na_5x7_5x7in&prints-left=7&serial=A12345")
    attributes = showing(printer, "The ribbon is low")
    assert sorted(attributes.all("media-ready")) == ["na_5x7_5x7in", "oe_square-photo_5x5in"]
    assert attributes["prints-remaining"] == 7
    assert printer.reasons()[0].startswith("marker-supply-low")
    assert attributes["printer-serial-number"] == "A12345"
    assert attributes["printer-firmware-string-version"] == "SIM100"

    printer.print(documents.photo(), media="na_5x7_5x7in")
    assert sizes(printer) == [(1568, 2128)]


def test_every_error_shows_its_reason_and_remedy_and_then_clears(server):
    cases = [(code, reason, remedy) for codes, reason, remedy in ERRORS for code in codes.split()]
    # An idle printer is polled once a second, so several share the waiting.
    printers = [server.add(D80, f"printer{number}") for number in range(13)]
    for first in range(0, len(cases), len(printers)):
        batch = list(zip(printers, cases[first:]))
        for printer, (code, _, _) in batch:
            printer.fault(f"error-{code}")
        for printer, (code, reason, remedy) in batch:
            assert remedy in showing(printer, f"error {code}")["printer-state-message"]
            assert printer.reasons()[0].startswith(reason), code
            printer.fault(None)
        for printer, _ in batch:
            wait_for(lambda: printer.reasons() == ["none"], "the reason to clear")
            assert printer.attributes()["printer-state-message"] == "Ready."


@pytest.mark.parametrize("fault, message", [
    ("paper-out", "install a paper roll"),
    ("error-0C", "error 0C"),
    ("wrong-media", "it prints when that is loaded"),
])
def test_a_job_says_what_it_waits_for_and_then_prints(server, fault, message):
    printer = server.add(D80)
    printer.fault(fault)
    # A job that names no size would be given the one that is loaded.
    job = printer.submit(documents.photo(), media="na_index-4x6_4x6in")
    wait_for(lambda: message in printer.job(job)["job-state-message"], "the job's message")
    assert printer.sheets() == []

    printer.fault(None)
    printer.wait(job)
    assert len(printer.sheets()) == 1
    assert printer.violations() == []


@pytest.mark.parametrize("fault", ["jam", "power-off", "unplugged"])
def test_a_mishap_in_mid_print_loses_no_page_and_repeats_none(server, fault):
    printer = server.add(D80, query="speed=20")
    numbers = [0x444, 0x666, 0x888]
    job = printer.submit(documents.pdf([documents.numbered(number) for number in numbers]))
    wait_for(lambda: printer.attributes().get("prints-remaining", [400])[0] < 400, "the print")
    printer.fault(fault)
    wait_for(lambda: printer.reasons() != ["none"], "the reason")
    printer.fault(None)

    printer.wait(job)
    assert [documents.number_on(sheet) for sheet in printer.sheets()] == numbers
    assert printer.violations() == []


def test_strips_are_cut_for_one_job(server):
    printer = server.add(D80)
    printer.print(documents.photo(), finishings=TRIM)
    assert sizes(printer) == [(614, 1864)] * 2

    uncuttable = {"finishings": TRIM, "media": "oe_square-photo_6x6in"}
    assert printer.request("Validate-Job", {ipp.JOB: uncuttable},
                           ipp_attribute_fidelity=True).status == "values-not-supported"
    reply = printer.send(documents.photo(), **uncuttable)
    assert reply.status == "ok-ignored"
    printer.wait(reply["job-id"])
    assert sizes(printer)[2:] == [(1864, 1820)]


def test_2x6_is_a_size_of_its_own(server):
    printer = server.add("kodak_305")
    printer.print(documents.photo(), media="oe_photo-strip_2x6in")
    assert sizes(printer) == [(609, 1864)] * 2
    assert "oe_photo-strip_2x6in" in printer.attributes().all("media-ready")


def test_strips_as_the_default_leave_other_sizes_whole(server):
    printer = server.add(D80, finishings_default="trim")
    printer.print(documents.photo())
    printer.print(documents.photo(), media="oe_square-photo_6x6in")
    assert sizes(printer) == [(614, 1864), (614, 1864), (1864, 1820)]


def test_a_bad_vendor_table_holds_the_job_until_it_is_taken_away(server):
    printer = server.add(D80)
    table = server.state / "mitsubishi" / "CPD80S01.cpc"
    table.parent.mkdir()
    table.write_text("name\n2730,many\n")
    job = printer.submit(documents.photo())
    wait_for(lambda: "CPD80S01.cpc, line 2: LINEy is not a number"
             in printer.job(job)["job-state-message"], "the job's message")
    assert printer.sheets() == []

    table.unlink()
    printer.wait(job)
    assert len(printer.sheets()) == 1
