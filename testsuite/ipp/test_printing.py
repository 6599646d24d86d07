"""The main job: a document goes in over IPP, and the right sheets come out."""
import gzip
import subprocess
import zlib

import pytest
from PIL import Image

from harness import documents, ipp
from harness.documents import numbered
from harness.program import wait_for

DOCUMENTS = {
    "image/jpeg": documents.photo(1234),
    "image/png": documents.photo(1234, "PNG"),
    "application/pdf": documents.pdf([numbered(1234)]),
    "image/pwg-raster": documents.pwg_raster([numbered(1234)]),
    "image/urf": documents.apple_raster([numbered(1234)]),
}
THREE_PAGES = documents.pwg_raster([numbered(1), numbered(2), numbered(3)])


def test_every_format_prints_whatever_its_label(selphy):
    for format, document in DOCUMENTS.items():
        for label in (format, "image/png" if format == "image/jpeg" else "image/jpeg"):
            assert selphy.print(document, label)["document-format-detected"] == format
    assert selphy.numbers() == [1234] * 2 * len(DOCUMENTS)


@pytest.mark.parametrize("options, sheets", [
    ({"copies": 2}, [1, 2, 3, 1, 2, 3]),
    ({"copies": 2, "multiple-document-handling": "separate-documents-uncollated-copies"},
     [1, 1, 2, 2, 3, 3]),
    ({"page-ranges": [range(1, 2), range(3, 100)]}, [1, 3]),
])
def test_copies_and_pages_come_out_in_order(selphy, options, sheets):
    job = selphy.print(THREE_PAGES, **options)
    assert selphy.numbers() == sheets
    assert job["job-impressions"] == job["job-impressions-completed"] == len(sheets)


def test_ipptool_prints_a_raster_page_upright_and_borderless(server, tmp_path):
    printer = server.add("canon_selphy-cp760")
    page = Image.new("RGB", (394, 291))  # A postcard at 100 x 50 dpi.
    quarters = {(0, 0): (255, 0, 0), (1, 0): (0, 255, 0), (0, 1): (0, 0, 255), (1, 1): (0, 0, 0)}
    for (x, y), colour in quarters.items():
        page.paste(colour, (197 * x, 146 * y, 197 * x + 197, 146 * y + 146))
    (tmp_path / "page.pwg").write_bytes(documents.pwg_raster([page], dpi=(100, 50)))

    subprocess.run(["ipptool", "-t", "-f", tmp_path / "page.pwg", server.client.uri("printer"),
                    "print-job.test"], check=True, timeout=60)
    printer.wait(1)
    sheet = Image.open(printer.sheets()[0])
    paper = ((25, 1205), (30, 1777))
    assert {corner: sheet.getpixel((paper[0][corner[0]], paper[1][corner[1]]))
            for corner in quarters} == quarters


def test_a_job_can_come_in_two_steps_and_compressed(selphy):
    raw_deflate = zlib.compressobj(wbits=-15)
    for compression, document in [
            ("gzip", gzip.compress(THREE_PAGES)),
            ("deflate", raw_deflate.compress(THREE_PAGES) + raw_deflate.flush())]:
        job = selphy.do("Create-Job", {ipp.JOB: {"page-ranges": range(2, 3)}})["job-id"]
        selphy.do("Send-Document", job_id=job, last_document=False, compression=compression,
                  document=document)
        selphy.do("Send-Document", job_id=job, last_document=True)
        selphy.wait(job)
    assert selphy.numbers() == [2, 2]


def test_a_truncated_document_fails_with_its_cause_and_feeds_no_sheet(selphy):
    noise = Image.effect_noise((300, 300), 80).convert("RGB")
    for document in (documents.encoded(noise, "JPEG"), documents.encoded(noise, "PNG"),
                     THREE_PAGES, documents.apple_raster([numbered(1), numbered(2)])):
        job = selphy.wait(selphy.submit(document[:-200]), "aborted")
        assert "document-format-error" in job.all("job-state-reasons")
        assert "truncated" in job["job-state-message"]
    selphy.print(documents.photo(7))
    assert selphy.numbers() == [7]


def test_4x6_and_10x15_print_on_the_postcard(server):
    printer = server.add("canon_selphy-cp1300")
    for options in ({"media": "na_index-4x6_4x6in"},
                    {"media-col": {"media-size": {"x-dimension": 10000, "y-dimension": 15000}}}):
        assert printer.print(documents.photo(), **options)["media"] == "jpn_hagaki_100x148mm"
    assert [Image.open(sheet).size for sheet in printer.sheets()] == [(1248, 1872)] * 2


def test_margins_in_media_col_ask_for_a_border(selphy):
    for margin in (0, 300):
        selphy.print(documents.photo(0), media_col={"media-left-margin": margin})
    edges = [Image.open(sheet).getpixel((330, 30)) for sheet in selphy.sheets()]
    assert edges == [documents.colour_of(0), (255, 255, 255)]


def test_a_job_that_names_no_size_prints_on_what_is_loaded(server):
    printer = server.add("canon_selphy-cp760", query="speed=instant&media=om_card_54x86mm")
    wait_for(lambda: printer.attributes()["media-ready"] == "om_card_54x86mm")
    attributes = printer.attributes()
    assert attributes["media-col-ready"]["media-size"] == {"x-dimension": 5400, "y-dimension": 8600}
    assert attributes["media-default"] == "om_card_54x86mm"
    assert printer.print(documents.photo())["media"] == "om_card_54x86mm"

    printer.fault("no-tray")
    printer.wait_for_reason("input-tray-missing")
    printer.submit(documents.photo())
    printer.fault("unplugged")
    server.kill()
    server.start()
    printer.submit(documents.photo())
    printer.fault(None)
    assert [printer.wait(job)["media"] for job in (2, 3)] == ["om_card_54x86mm"] * 2


def test_two_queues_take_turns_on_one_printer(server, selphy):
    gray = server.add("canon_selphy-cp10", "gray", device="sim://selphy?speed=instant",
                      print_color_mode="monochrome")
    jobs = [(queue, queue.submit(documents.photo(0xF00), copies=2)) for queue in (selphy, gray)]
    for queue, job in jobs:
        queue.wait(job)
    is_gray = [len(set(documents.colour_of(number))) == 1 for number in selphy.numbers()]
    assert is_gray in ([False, False, True, True], [True, True, False, False])
