"""Numbered forms: the right paper under each job, and reprints after a jam."""
import io

import numpy
from PIL import Image

from harness import documents, ipp
from harness.program import wait_for
from harness.web import Web

DRIVER = "compuprint_3046-escpk"
RAW = "application/vnd.ribbon-printer-app.raw"
INVOICE = "custom_half_8.5x5.5in"
CHEQUE = "custom_cheque_8.5x7in"
FIVE_FORMS = b"\x1b@\x1bM\x1bC\x0c" + b"".join(b"FORM %d\r\n\f" % form for form in range(1, 6))


def ink(sheet):
    with Image.open(sheet) as image:
        return numpy.asarray(image) < 128


def letter_page(bar_from, bar_to):
    """A PDF with a bar from 1 to 3 in across, between these inches down."""
    page = Image.new("L", (612, 792), 255)
    page.paste(0, (72, 72 * bar_from, 216, 72 * bar_to))
    return documents.encoded(page.convert("1"), "PDF")


def test_an_office_size_prints_on_the_queues_fanfold_and_shrinks_only_if_it_must(server):
    printer = server.add(DRIVER, media_default=INVOICE)
    for page in (letter_page(1, 4), letter_page(1, 10)):
        printer.print(page, "application/pdf", media="na_letter_8.5x11in", media_type="stationery")
    whole, shrunk = map(ink, printer.sheets())
    assert whole.shape == shrunk.shape == (1980, 3060)
    rows, columns = whole.nonzero()
    assert numpy.allclose([columns.min(), columns.max(), rows.min(), rows.max()],
                          [360, 1080, 360, 1440], atol=4)
    assert 0.2 < shrunk.sum() / (3 * whole.sum()) < 0.6
    assert printer.violations() == []


def test_queues_agree_on_what_is_loaded_and_a_job_waits_for_its_form(server, tmp_path):
    wire = tmp_path / "wire.prn"
    invoices = server.add(DRIVER, "invoices", device=f"file://{wire}", media_default=INVOICE,
                          media_ready=INVOICE)
    cheques = server.add(DRIVER, "cheques", device=f"file://{wire}", media_default=CHEQUE)
    assert cheques.attributes()["media-ready"] == INVOICE
    cheque = cheques.submit(b"CHEQUE", "text/plain")
    cheques.wait_for_reason("media-needed")
    invoices.print(b"INVOICE", "text/plain")
    assert b"CHEQUE" not in wire.read_bytes()

    web = Web(server.client)
    [waiting] = web.get("/cheques/status.json")["jobs"]
    web.do("/cheques/settings", media_ready=waiting["form-needed"])
    cheques.wait(cheque)
    server.stop()
    server.start()
    assert web.get("/invoices/status.json")["media"][0]["name"] == CHEQUE
    invoices.submit(b"INVOICE", "text/plain")
    invoices.wait_for_reason("media-needed")


def test_without_media_ready_the_page_names_the_form_that_is_being_fed(server):
    printer = server.add(DRIVER, media_default=INVOICE)
    printer.fault("paper-out")
    printer.wait(printer.submit(b"CHEQUE", "text/plain", media=CHEQUE), "processing")
    assert Web(server.client).get("/printer/status.json")["media"][0]["name"] == CHEQUE


def test_a_raw_jobs_forms_are_counted_previewed_and_reprinted(server):
    printer = server.add(DRIVER)
    web = Web(server.client)
    job = printer.print(FIVE_FORMS, RAW)
    assert job["job-media-sheets-completed"] == 5
    assert Image.open(io.BytesIO(web.get(f"/printer/thumbnail.jpg?job={job['job-id']}").body))

    printer.wait(web.do("/printer/reprint", job=job["job-id"], page_ranges="3")["job"])
    again = server.cli("reprint", "-d", "printer", "-j", str(job["job-id"]), "-o", "page-ranges=4-")
    printer.wait(int(again.stdout.split("-")[-1]))
    printer.wait(printer.do("Resubmit-Job", {ipp.JOB: {"page-ranges": range(2, 3)}},
                            job_id=job["job-id"])["job-id"])
    forms = [ink(sheet).tobytes() for sheet in printer.sheets()]
    assert [forms.index(form) + 1 for form in forms] == [1, 2, 3, 4, 5, 3, 4, 5, 2]
    assert printer.violations() == []

    refused = web.post("/printer/reprint", job=job["job-id"], page_ranges="6")
    assert refused.status == 400 and "ends at page 5" in refused.body.decode()


def test_a_guests_raw_forms_count_against_the_limit(server, guest):
    printer = server.add(DRIVER, guest_sheets=7).seen_by(guest)
    printer.submit(FIVE_FORMS, RAW)
    assert printer.send(FIVE_FORMS, RAW).status != "ok"
    wait_for(lambda: len(printer.sheets()) == 5, "the first job")
