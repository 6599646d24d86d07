"""A real CUPS on another machine, and requests in the manner of phones and Windows."""
import gzip
import re

import pytest
from PIL import Image

from harness import documents, ipp
from harness.marks import (COMPUPRINT, D80, MARK, TURNED_LEFT, TURNED_RIGHT, each_family,
                           exact_pdf, is_borderless, mark_on, marked, near)
from harness.program import wait_for

ANDROID_POLL = ["printer-make-and-model", "printer-state", "printer-state-message",
                "printer-state-reasons"]
IDLE, PROCESSING, STOPPED = 3, 4, 5


@each_family
def test_cups_prints_a_photo_a_pdf_and_text(server, guest, desktop, family):
    printers = [server.add(family[0], maker) for maker in ("everywhere", "driverless")]
    for printer in printers:
        name = printer.name
        desktop.add(name, guest.uri(name), name, "-o", f"PageSize={family[2]}")
        desktop.lp(name, documents.encoded(marked(family, 60), "JPEG"), "-n", 2)
        desktop.lp(name, exact_pdf(family), "-n", 2)
        desktop.lp(name, b"\n  HHHHHHHHHHHHHHHHHHHH\n", "-n", 2)
        desktop.lp(name, exact_pdf(family, landscape=True), "-o", "landscape")
    desktop.finish()

    for printer in printers:
        sheets = printer.sheets()
        assert len(sheets) == 7 and printer.violations() == [], printer.name
        marks = [mark_on(sheet, family) for sheet in sheets]
        # A photo is enlarged past the edges, or on a form reduced to the margins.
        assert marks[0] == marks[1] == near(MARK, 0.03)
        assert marks[2] == marks[3] == near(MARK)
        left, top, right, bottom = marks[4]
        assert marks[5] == marks[4] and left < 0.1 and bottom < 0.1
        assert (right - left) * family[1][0] == pytest.approx(2, abs=0.05), "ten letters an inch"
        assert marks[6] in (near(TURNED_LEFT), near(TURNED_RIGHT))
        if family is not COMPUPRINT:
            assert all(map(is_borderless, sheets[:4] + sheets[6:]))


def test_the_choices_in_a_print_dialog_reach_the_printer(server, guest, desktop):
    printers = [server.add(D80[0], maker) for maker in ("everywhere", "driverless")]
    for printer in printers:
        desktop.add(printer.name, guest.uri(printer.name), printer.name)
        desktop.lp(printer.name, exact_pdf(D80), "-o", "PageSize=4x6")
        desktop.lp(printer.name, documents.photo(), "-o", "PageSize=4x6.Borderless finishings=11"
                   " MediaType=PhotographicMatte cupsPrintQuality=Draft ColorModel=Gray")
    desktop.finish()

    for printer in printers:
        bordered = printer.sheets()[0]
        assert not is_borderless(bordered) and mark_on(bordered, D80) == near(MARK)
        job = printer.job(2)
        assert [job[name] for name in ("finishings", "media-type", "print-quality",
                                       "print-color-mode", "borderless")] == [
            11, "photographic-matte", 3, "monochrome", "true"]


def test_raw_text_from_cups_is_set_in_the_printers_own_type(server, guest, desktop):
    printer = server.add(COMPUPRINT[0])
    desktop.add("forms", guest.uri(printer.name))
    desktop.lp("forms", b"Invoice\n", "-o", "raw")
    desktop.finish()
    assert printer.wait(1)["document-format-detected"] == "text/plain"


def test_driverless_finds_a_printer_by_itself_and_prints_over_tls(start_server, new_host, desktop):
    desktop.host.start_avahi()
    server = start_server(environment=new_host("booth").start_avahi().environment)
    printer = server.add("canon_selphy-cp10", "Party photos", device="sim://party?speed=instant")
    [uri] = wait_for(lambda: desktop.host.run("driverless", check=False).split(), "the printer")
    assert uri == "ipps://Party%20photos._ipps._tcp.local/"
    desktop.add("party", uri, "driverless")
    desktop.lp("party", documents.photo(1234))
    desktop.finish()
    printer.directory = printer.directory.with_name("party")
    assert [documents.number_on(sheet) for sheet in printer.sheets()] == [1234]


def test_a_class_of_pools_spreads_jobs_and_goes_on_when_one_runs_out(start_server, peer, desktop):
    ports = {"left": 8000, "right": 8001}
    members = {}
    for name, port in ports.items():
        server = start_server(server_port=port)
        members[name] = [server.add("canon_selphy-cp10", each) for each in ("one", "two")]
        server.cli("add", "-d", "pool", "-v", "pool://one,two")
        desktop.add(name, f"ipp://{peer.server}:{port}/ipp/print/pool", "everywhere", "-c", "booth")
    left, right = members.values()
    left_pool = left[0].server.printer("pool")
    desktop.host.run("lpadmin", "-p", "booth", "-E")

    def printed(pool):
        return [documents.number_on(sheet) for member in pool for sheet in member.sheets()]

    for number in (1, 2):
        desktop.lp("booth", documents.photo(number))
    desktop.finish()
    assert sorted([printed(left), printed(right)]) == [[1], [2]]

    for member in left:
        member.fault("paper-out")
    for number in (3, 4, 5, 6):
        desktop.lp("booth", documents.photo(number))
    wait_for(lambda: len(printed(right)) == 4 and desktop.waiting() == 1, "the other to print")
    assert len(printed(left)) == len(left_pool.jobs("not-completed")) == 1
    wait_for(lambda: "media-empty" in desktop.host.run("lpstat", "-l", "-p", "left"), "the reason")

    left[1].fault(None)
    left_pool.do("Resume-Printer")
    desktop.finish()
    assert len(printed(left)) == 2
    assert sorted(printed(left) + printed(right)) == [1, 2, 3, 4, 5, 6]


def send_in_steps(printer, document, format, job, last_document=True, **attributes):
    """Validate-Job, Create-Job and Send-Document. Returns the sheets that it added."""
    before = len(printer.sheets())
    printer.do("Validate-Job", {ipp.JOB: job}, document_format=format)
    job_id = printer.do("Create-Job", {ipp.JOB: job}, job_name="IMG_0001")["job-id"]
    printer.do("Send-Document", job_id=job_id, document=document, document_format=format,
               last_document=last_document, **attributes)
    if not last_document:
        printer.do("Close-Job", job_id=job_id)
    printer.wait(job_id)
    return printer.sheets()[before:]


@each_family
def test_jobs_in_the_manner_of_phones_and_windows(server, guest, family):
    guest.tls = True
    printer = server.add(family[0]).seen_by(guest)
    told = printer.attributes()
    paper = {name: value for name, value in told["media-col-ready"].items()
             if name != "media-size-name"}
    dpi = told["pwg-raster-document-resolution-supported"]
    mode = "RGB" if told["color-supported"] else "L"
    upright = marked(family, dpi[0]).convert(mode)
    turned = marked(family, dpi[0], landscape=True).convert(mode).rotate(90, expand=True)
    usual = {"sides": "one-sided", "print-quality": 4, "media-col": paper,
             "print-color-mode": told["print-color-mode-default"], "output-bin": "face-up"}

    # A camera stores its picture on its side, and says so in EXIF.
    exif = Image.Exif()
    exif[0x0112] = 6
    photo = documents.encoded(marked(family, 60).rotate(90, expand=True), "JPEG", exif=exif)
    sheets = send_in_steps(printer, photo, "image/jpeg", {**usual, "copies": 2})
    assert [mark_on(sheet, family) for sheet in sheets] == [near(MARK, 0.03)] * 2

    # The client has turned the page, and still says landscape.
    sheets += send_in_steps(printer, gzip.compress(documents.apple_raster([turned], dpi[0]), 1),
                            "image/urf", {**usual, "orientation-requested": 4}, compression="gzip")
    assert mark_on(sheets[2], family) == near(TURNED_LEFT)

    sheets += send_in_steps(
        printer, documents.pwg_raster([upright], dpi), "image/pwg-raster",
        {**usual, "media-col": {**paper, "media-type": "stationery", "media-source": "auto"},
         "orientation-requested": 3, "printer-resolution": dpi}, last_document=False)
    assert mark_on(sheets[3], family) == near(MARK)
    assert len(sheets) == 4 and printer.violations() == []
    if family is COMPUPRINT:
        return

    assert all(map(is_borderless, sheets))
    [bordered] = send_in_steps(printer, documents.pwg_raster([upright], dpi), "image/pwg-raster",
                               {"media-col": told.all("media-col-ready")[1]})
    assert not is_borderless(bordered) and mark_on(bordered, family) == near(MARK)


def test_a_paper_type_that_says_nothing_leaves_the_owners_choice(server):
    printer = server.add(D80[0], media_type_default="photographic-matte")
    for kind in ("auto", "stationery", "photographic", "photographic-glossy"):
        job_id = printer.do("Create-Job", {ipp.JOB: {"media-col": {"media-type": kind}}})["job-id"]
        assert printer.job(job_id)["media-type"] == (
            kind if kind.endswith("glossy") else "photographic-matte")


def test_identify_printer_shows_a_notice_and_uses_no_paper(selphy, guest):
    printer = selphy.seen_by(guest)
    assert printer.attributes().all("identify-actions-supported") == ["display"]
    printer.do("Identify-Printer", identify_actions="display")
    told = printer.attributes()
    assert told.all("printer-state-reasons") == ["identify-printer-requested"]
    assert "looking for this printer" in told["printer-state-message"]
    assert printer.jobs() == printer.sheets() == []


def state_told(printer, asked=ANDROID_POLL):
    return printer.do("Get-Printer-Attributes", requested_attributes=asked)["printer-state"]


def test_android_joins_a_busy_queue_and_prints_in_its_turn(selphy, guest):
    selphy.fault("paper-out")
    for number in range(1, 11):
        selphy.submit(documents.photo(number))
    selphy.wait_for_reason("media-empty")
    phone = selphy.seen_by(guest)
    assert state_told(phone, ["printer-state"]) == state_told(phone, ["all"]) == PROCESSING
    assert state_told(selphy) == STOPPED, "this machine has jobs there"

    assert state_told(phone) == IDLE
    job = {"media-col": {"media-size": {"x-dimension": 5400, "y-dimension": 8600}},
           "print-scaling": "fill", "sides": "one-sided"}
    phone.do("Validate-Job", {ipp.JOB: job}, document_format="application/pdf")
    mine = phone.submit(documents.pdf([documents.numbered(11)]), "application/pdf", **job)
    assert state_told(phone) == STOPPED
    last = selphy.submit(documents.photo(12))
    selphy.fault(None)
    phone.wait(mine)
    selphy.wait(last)
    assert selphy.numbers() == list(range(1, 13))


def test_android_is_not_told_idle_by_a_queue_that_takes_no_jobs(selphy, guest):
    selphy.fault("paper-out")
    selphy.wait(selphy.submit(documents.photo()), "processing")
    selphy.do("Disable-Printer")
    assert state_told(selphy.seen_by(guest)) == PROCESSING


@each_family
def test_windows_finds_what_it_probes_for(server, guest, family):
    probe = ["mopria-certified", "printer-firmware-name", "printer-firmware-string-version"]
    told = server.add(family[0]).seen_by(guest).do(
        "Get-Printer-Attributes", requested_attributes=probe).each(ipp.PRINTER)[0]
    assert sorted(told) == probe and all(told[name] for name in probe)


def test_lpstat_and_pycups_list_the_printers(server, guest, desktop):
    server.add("canon_selphy-cp10", "party", printer_location="Hall")
    server.add(COMPUPRINT[0], "forms")
    listed = desktop.host.run("lpstat", "-h", "booth.local:8000", "-p")
    assert re.findall(r"printer (\w+) is idle", listed) == ["party", "forms"]
    assert desktop.host.run(
        "/usr/bin/python3", "-c", "import cups; printers = cups.Connection('booth.local', 8000)"
        ".getPrinters(); print(sorted(printers), printers['party']['printer-location'])"
    ) == "['forms', 'party'] Hall\n"


def test_a_job_reports_every_template_attribute(selphy):
    told = selphy.attributes()
    job = selphy.print(documents.photo())
    templates = {name.removesuffix("-default") for name in told if name.endswith("-default")}
    assert templates & set(told.all("job-creation-attributes-supported")) - set(job) == {
        "caption", "color-profile", "document-format", "frame", "orientation-requested",
        "picture-size", "printer-resolution"}
    assert job["sides"] == "one-sided" and job["media-col"] == told["media-col-default"]


def test_the_supported_values_are_those_among_the_attributes(selphy, guest):
    told = selphy.attributes()
    values = selphy.seen_by(guest).do(
        "Get-Printer-Supported-Values").each(ipp.PRINTER)[0]
    assert "media-supported" in values and all(name.endswith("-supported") for name in values)
    assert all(values.all(name) == told.all(name) for name in values)
