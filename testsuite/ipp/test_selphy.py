"""Every SELPHY, from an IPP request to the sheets that its simulator draws."""
import re
import time

from PIL import Image

from harness.documents import number_on, photo
from harness.program import wait_for
from harness.figures import figures

CARD = "om_card_54x86mm"  # The smallest sheet, and one that every model takes.
CARDS_LOADED = f"speed=instant&media={CARD}"


def test_every_model_prints_two_copies_with_no_violation(server):
    drivers = re.findall(r"canon_selphy-\w+", server.cli("drivers").stdout)
    assert len(drivers) == 36
    for number, driver in enumerate(drivers):
        printer = server.add(driver, driver.split("-")[1], CARDS_LOADED)
        printer.print(photo(number, "PNG"), copies=2, media=CARD)
        assert [number_on(sheet) for sheet in printer.sheets()] == [number] * 2, driver
        assert printer.violations() == [], driver
        printer.do("Delete-Printer", printer_id=printer.attributes()["printer-id"])


def test_a_job_for_other_media_waits_and_names_both_sizes(server):
    printer = server.add("canon_selphy-cp760", query=CARDS_LOADED)
    printer.fault("wrong-media")
    job = printer.submit(photo(7, "PNG"), media=CARD)
    printer.wait_for_reason("media-needed")
    # A job that was begun before the first status has the driver's words until it is put aside.
    wait_for(lambda: "load Card" in printer.attributes()["printer-state-message"], "the size")
    assert re.search("Waiting for Card.*now prints Postcard", printer.job(job)["job-state-message"])
    assert printer.sheets() == []

    printer.fault(None)
    printer.wait(job)
    assert [number_on(sheet) for sheet in printer.sheets()] == [7]


def test_a_cp1300_gets_its_sheet_once_and_no_reset_while_it_waits_for_paper(server):
    printer = server.add("canon_selphy-cp1300", query=CARDS_LOADED)
    printer.fault("paper-out")
    job = printer.submit(photo(7, "PNG"), media=CARD)
    printer.wait_for_reason("media-empty")
    time.sleep(2)
    assert (figures(printer)["feeds"], figures(printer)["resets"]) == (1, 0)

    printer.fault(None)
    printer.wait(job)
    assert [number_on(sheet) for sheet in printer.sheets()] == [7]
    assert figures(printer)["resets"] == 0


def test_the_black_and_white_cassette_gets_one_plane(server):
    printer = server.add("canon_selphy-es3")
    printer.print(photo(0x444, "PNG"), cassette="black-and-white")
    [sheet] = printer.sheets()
    with Image.open(sheet) as image:
        assert image.mode == "L"
    assert number_on(sheet) == 0x444
    assert printer.violations() == []
