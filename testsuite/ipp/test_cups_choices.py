"""What a real CUPS decides for our queues, and each choice that it offers, prints as it says."""
import re

import pytest
from PIL import Image, ImageDraw

from harness import documents
from harness.documents import photo
from harness.marks import COMPUPRINT, SELPHY, each_family, mark_on

MAKERS = ("everywhere", "driverless")


def keyword(choice):
    """PhotographicMatte as photographic-matte."""
    return re.sub(r"(?<=.)(?=[A-Z])", "-", choice).lower()


# For each option that CUPS may offer: the job's attribute, and its value for a choice.
MEANINGS = {
    "ColorModel": ("print-color-mode",
                   {"Gray": "monochrome", "FastGray": "monochrome", "RGB": "color"}.get),
    "CutMedia": ("finishings", {"None": 3, "Auto": 11}.get),
    "InputSlot": ("media-col", None),  # There is one tray,
    "OutputBin": ("output-bin", None),  # and one bin.
    "MediaType": ("media-type", keyword),
    "cupsFinishingTemplate": ("finishings", lambda choice: {"none": 3, "trim": 11}[choice.lower()]),
    "cupsPrintQuality": ("print-quality", {"Draft": 3, "Normal": 4, "High": 5}.get),
}


def add_without_ppd(desktop, guest, printer):
    desktop.host.run("lpadmin", "-p", "q", "-E", "-v",
                     f"ipp://{guest.host}:8000/printers/{printer.name}",
                     "-o", "print-color-mode-default=color")


def choices(desktop, name):
    for line in desktop.host.run("lpoptions", "-p", name, "-l").splitlines():
        option, values = re.fullmatch(r"([\w-]+)/.*: (.*)", line).groups()
        yield from ((option, value.lstrip("*")) for value in values.split())


@each_family
@pytest.mark.parametrize("maker", MAKERS)
def test_every_choice_on_offer_reaches_the_job(server, guest, desktop, family, maker):
    # How each of these values prints is tested elsewhere, and no printer holds every size at once.
    printer = server.add(family[0])
    printer.do("Hold-New-Jobs")
    desktop.add("q", guest.uri(printer.name), maker,
                "-v", guest.uri(printer.name) + "?waitjob=false&waitprinter=false")
    ppd = desktop.host.run("cat", "/etc/cups/ppd/q.ppd")
    offered = [(option, choice.replace("WIDTHxHEIGHT", "6x4in"))
               for option, choice in choices(desktop, "q")]
    for option, choice in offered:
        desktop.lp("q", photo(), "-o", f"{option}={choice}", "-t", f"{option}={choice}")
    desktop.finish()

    jobs = {job["job-name"]: job for job in printer.jobs()}
    assert len(jobs) == len(offered) > 10
    for option, choice in offered:
        job = jobs[f"{option}={choice}"]
        assert "is not available" not in job["job-state-message"]
        if option == "PageSize":
            points = re.search(rf'PaperDimension {re.escape(choice)}(?:/.*)?: "(.*)"', ppd)
            inches = [float(side) / 72 for side in points[1].split()] if points else [6, 4]
            assert [side / 2540 for side in job["media-col"]["media-size"].values()] == (
                pytest.approx(inches, abs=0.02)), choice
            assert (job["media-col"]["media-left-margin"] == 0) == ("Borderless" in choice), choice
        else:
            name, meaning = MEANINGS[option]
            assert meaning is None or job[name] == meaning(choice), (option, choice)


@each_family
def test_pages_and_copies_come_out_in_order(server, guest, desktop, family):
    def page(number):
        image = Image.new("L", [round(25.4 * side) for side in family[1]], "white")
        top = image.height * number / 5
        ImageDraw.Draw(image).rectangle((20, top, 40, top + 10), "black")
        return image
    document = documents.pdf([page(1), page(2), page(3)], dpi=25.4)
    printers = [server.add(family[0], maker) for maker in MAKERS]
    for printer in printers:
        desktop.add(printer.name, guest.uri(printer.name), printer.name,
                    "-o", f"PageSize={family[2]}")
        desktop.lp(printer.name, document, "-n", 2, "-o", "collate=true")
    desktop.finish()
    for printer in printers:
        assert [round(5 * mark_on(sheet, family)[1]) for sheet in printer.sheets()] == [1, 2, 3] * 2


def test_a_size_that_the_model_lacks_and_two_sides_still_print(selphy, guest, desktop):
    desktop.add("q", guest.uri(selphy.name))
    desktop.lp("q", photo(1), "-o", "media=A4")
    desktop.lp("q", photo(2), "-o", "sides=two-sided-long-edge")
    desktop.finish()
    assert selphy.numbers() == [1, 2]


def print_together(desktop, folder, files):
    for name, document in files.items():
        (folder / name).write_bytes(document)
    desktop.host.run("lp", "-d", "q", *(folder / name for name in files))
    desktop.finish()


@pytest.mark.parametrize("maker", MAKERS)
def test_lp_with_several_pdfs_prints_them_all(selphy, guest, desktop, tmp_path, maker):
    desktop.add("q", guest.uri(selphy.name), maker)
    print_together(desktop, tmp_path, {f"{number}.pdf": documents.pdf(
        [documents.numbered(number)], dpi=27) for number in (1, 2, 3)})
    assert selphy.numbers() == [1, 2, 3]


@pytest.mark.parametrize("ppd", [False, True])
def test_lp_with_several_photos_prints_them_all(selphy, guest, desktop, tmp_path, ppd):
    """On both of the queues that the manual gives for it."""
    if ppd:
        desktop.add("q", guest.uri(selphy.name))
        desktop.host.run("sh", "-c", "(cat /etc/cups/ppd/q.ppd; echo '*cupsSingleFile: True')"
                         " >/run/q.ppd; lpadmin -p q -P /run/q.ppd")
    else:
        add_without_ppd(desktop, guest, selphy)
    print_together(desktop, tmp_path,
                   {"a.jpg": photo(1), "b.jpg": photo(2), "c.png": photo(3, "PNG")})
    assert selphy.numbers() == [1, 2, 3]


def test_a_queue_without_a_ppd_passes_on_fit_to_page_and_our_own_options(server, guest, desktop):
    printer = server.add(SELPHY[0])
    add_without_ppd(desktop, guest, printer)
    square = Image.new("RGB", (200, 200), "black")
    desktop.lp("q", documents.encoded(square, "JPEG"), "-o", "landscape", "-o", "fit-to-page",
               "-o", "brightness=5")
    desktop.finish()
    left, top, right, bottom = mark_on(printer.sheets()[0], SELPHY)
    assert (bottom - top) * 148 == pytest.approx(100, abs=3) and right - left > 0.97
    assert printer.job(1)["brightness"] == 5


def test_a_form_through_cups_keeps_its_true_size_with_margins(server, guest, desktop):
    printer = server.add(COMPUPRINT[0])
    desktop.add("q", guest.uri(printer.name))
    page = Image.new("L", (950, 550), "white")
    ImageDraw.Draw(page).rectangle((100, 100, 299, 199), "black")
    desktop.lp("q", documents.pdf([page], dpi=100), "-o", "PageSize=9.5x5.5")
    desktop.finish()
    assert mark_on(printer.sheets()[0], (None, (9.5, 5.5), None, 360)) == pytest.approx(
        (1 / 9.5, 1 / 5.5, 3 / 9.5, 2 / 5.5), abs=0.01)
