"""A real CUPS on another machine, and requests in the manner of phones and Windows."""
import gzip

import pytest
from PIL import Image, ImageDraw, ImageOps

from harness import documents, ipp
from harness.program import wait_for

# A driver, its usual paper in inches, CUPS's name for that, and the dots an inch of its sheets.
SELPHY = ("canon_selphy-cp760", (100 / 25.4, 148 / 25.4), "Postcard.Borderless", 300)
D80 = ("mitsubishi_cp-d80dw", (4, 6), "4x6.Borderless", 300)
COMPUPRINT = ("compuprint_3046-escpk", (8.5, 11), "Letter", 360)
each_family = pytest.mark.parametrize("family", [SELPHY, D80, COMPUPRINT], ids=lambda f: f[0])

TINT = (255, 220, 160)
MARK = (0.1, 0.1, 0.4, 0.2)  # Left, top, right and bottom, as parts of the page.
TURNED_LEFT, TURNED_RIGHT = (0.1, 0.6, 0.2, 0.9), (0.8, 0.1, 0.9, 0.4)


def marked(family, dpi, landscape=False):
    """A page of the paper's size whose black mark shows how it lies. Photo paper gets a tint."""
    size = [round(dpi * side) for side in family[1]][::-1 if landscape else 1]
    page = Image.new("RGB", size, "white" if family is COMPUPRINT else TINT)
    left, top, right, bottom = (part * side for part, side in zip(MARK, size * 2))
    ImageDraw.Draw(page).rectangle((left, top, right - 1, bottom - 1), "black")
    return page


def exact_pdf(family, landscape=False):
    return documents.pdf([marked(family, 127, landscape)], dpi=127)


def mark_on(sheet, family):
    """Where the black is, as parts of the paper, which lies in the middle of the sheet."""
    with Image.open(sheet) as image:
        box = ImageOps.invert(image.convert("L")).point(lambda ink: ink > 150).getbbox()
        paper = [side * family[3] for side in family[1]]
        return tuple((at - (whole - side) / 2) / side
                     for at, whole, side in zip(box, image.size * 2, paper * 2))


def is_borderless(sheet):
    with Image.open(sheet) as image:
        corners = [(x, y) for x in (0, image.width - 1) for y in (0, image.height - 1)]
        return all(image.getpixel(corner)[2] < 220 for corner in corners)


def near(box, tolerance=0.012):
    return pytest.approx(box, abs=tolerance)


class Desktop:
    """A Linux machine with CUPS."""

    def __init__(self, host, folder):
        self.host, self.folder = host.start_cups(), folder

    def add(self, name, uri, maker="everywhere", *options):
        model = maker if maker == "everywhere" else f"driverless:{uri}"
        self.host.run("lpadmin", "-p", name, "-E", "-v", uri, "-m", model)
        # For "everywhere" cupsd makes the PPD in the background.
        wait_for(lambda: "PageSize" in self.host.run("lpoptions", "-p", name, "-l", check=False),
                 "the PPD")
        if options:
            self.host.run("lpadmin", "-p", name, *options)

    def lp(self, name, document, *options):
        (self.folder / "document").write_bytes(document)
        self.host.run("lp", "-d", name, *options, self.folder / "document")

    def waiting(self):
        return len(self.host.run("lpstat", "-o").splitlines())

    def finish(self):
        wait_for(lambda: not self.waiting(), "CUPS to finish", timeout=180)


@pytest.fixture
def desktop(new_host, peer, tmp_path):
    return Desktop(new_host("desktop", peer, {"booth.local": peer.server}), tmp_path)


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


def test_a_class_spreads_jobs_and_carries_on_when_one_runs_out(start_server, peer, desktop):
    ports = {"left": 8000, "right": 8001}
    left, right = (start_server(server_port=port).add("canon_selphy-cp10", name)
                   for name, port in ports.items())
    for name, port in ports.items():
        desktop.add(name, f"ipp://{peer.server}:{port}/ipp/print/{name}", "everywhere",
                    "-c", "booth")
    desktop.host.run("lpadmin", "-p", "booth", "-E")

    def printed(printer):
        return [documents.number_on(sheet) for sheet in printer.sheets()]

    for number in (1, 2):
        desktop.lp("booth", documents.photo(number))
    desktop.finish()
    assert sorted([printed(left), printed(right)]) == [[1], [2]]

    left.fault("paper-out")
    for number in (3, 4, 5, 6):
        desktop.lp("booth", documents.photo(number))
    wait_for(lambda: len(printed(right)) == 4 and desktop.waiting() == 1, "the other to print")
    assert len(printed(left)) == len(left.jobs("not-completed")) == 1
    wait_for(lambda: "media-empty" in desktop.host.run("lpstat", "-l", "-p", "left"), "the reason")

    left.fault(None)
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
