"""On a machine with room for one renderer, a document that never ends delays only its own job."""
import resource

import pytest

from harness import documents
from harness.documents import numbered, photo
from harness.program import SANITIZED, render, wait_for
from harness.renderers import claiming_512_mb, drawing, renderers_of, stat_of
from harness.slow_documents import pdf_that_never_opens, slow_pdf
from harness.web import Web

DRIVER = "canon_selphy-cp10"


@pytest.fixture
def small_server(start_server, tmp_path):
    return start_server(command=claiming_512_mb(tmp_path))


def wait_until_slow(printer, job):
    wait_for(lambda: "long time to draw" in printer.job(job)["job-state-message"], "the reason")


def test_everything_else_passes_an_endless_page_and_its_senders_next_try(small_server, guest):
    booth, other = (small_server.add(DRIVER, name) for name in ("booth", "other"))
    booth.do("Pause-Printer")
    first, second = (booth.seen_by(guest).submit(slow_pdf()) for _ in range(2))
    own = booth.submit(photo(1))
    booth.do("Resume-Printer")
    renderer = drawing(small_server)

    other.print(photo(2))
    other.print(documents.pdf([numbered(3)], 150))
    booth.wait(own)
    booth.seen_by(guest).print(photo(4))
    site = Web(small_server.client)
    assert site.do("/booth/preview", upload=site.upload("booth", photo(5))["upload"])["pages"] == 1
    wait_until_slow(booth, first)
    assert booth.state(second) == "pending"
    assert (booth.numbers(), other.numbers()) == ([1, 4], [2, 3])
    assert SANITIZED or renderer in renderers_of(small_server), "it was to keep its work"

    booth.do("Cancel-Job", job_id=first)
    wait_until_slow(booth, second)
    booth.do("Cancel-Job", job_id=second)
    wait_for(lambda: not renderers_of(small_server), "the renderers to end")


def test_a_photo_passes_an_endless_second_page_on_a_printer_that_pairs_sheets(small_server):
    printer = small_server.add("mitsubishi_cp-d80dw")
    job = printer.submit(slow_pdf(blank_pages=1))
    printer.print(photo(7))
    wait_until_slow(printer, job)
    assert printer.violations() == []


def test_a_slow_page_prints_when_it_is_ready(small_server, tmp_path):
    (tmp_path / "sample.pdf").write_bytes(slow_pdf(100))
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    render(DRIVER, tmp_path / "sample.pdf", tmp_path / "job")
    sample_seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
    printer = small_server.add(DRIVER)
    job = printer.submit(slow_pdf(int(100 * 5 / sample_seconds), blank_pages=1))
    wait_until_slow(printer, job)
    assert printer.wait(job, timeout=200)["job-impressions-completed"] == 2
    assert len(printer.sheets()) == 2 and printer.violations() == []


def test_a_paused_renderer_ends_with_its_server(small_server):
    first, second = (small_server.add(DRIVER, name) for name in ("first", "second"))
    wait_until_slow(first, first.submit(slow_pdf()))
    renderer = drawing(small_server)
    second.submit(slow_pdf())
    wait_for(lambda: stat_of(renderer)[:1] in (["T"], []), "the pause")
    small_server.kill()
    wait_for(lambda: stat_of(renderer)[:1] in (["Z"], []), "the orphan to end", timeout=20)


def test_a_guests_pages_are_counted_beside_an_endless_page(small_server, guest):
    booth = small_server.add(DRIVER, "booth", guest_sheets=2)
    booth.submit(slow_pdf())
    drawing(small_server)
    visitor = booth.seen_by(guest)
    assert visitor.send(documents.pdf([numbered(1)] * 3, 150)).status != "ok"
    visitor.print(documents.pdf([numbered(1), numbered(2)], 150))
    assert booth.numbers() == [1, 2]


def test_counting_gives_way_to_printing_and_ends_when_its_client_goes(small_server, guest):
    booth = small_server.add(DRIVER, "booth", guest_sheets=2)
    connection = guest.connect()
    connection.request("POST", "/ipp/print",
                       guest.message("Print-Job", "booth") + pdf_that_never_opens(),
                       {"Content-Type": "application/ipp"})
    drawing(small_server)
    booth.seen_by(guest).print(photo(2))
    booth.print(photo(1))
    connection.close()
    wait_for(lambda: not renderers_of(small_server), "the count to end", timeout=20)
    assert len(booth.jobs()) == 2


def test_a_document_is_counted_once_however_many_follow_it(server, guest):
    booth = server.add(DRIVER, "booth", guest_sheets=3).seen_by(guest)
    job = booth.do("Create-Job")["job-id"]

    def send(pages):
        return booth.request("Send-Document", job_id=job, last_document=False,
                             document=documents.pdf([numbered(1)] * pages, 150)).status
    assert send(2) == "ok"
    [first] = server.state.glob("queues/*/jobs/*.document")
    first.write_bytes(b"If this were opened again, it would fail.")
    assert (send(1), send(1)) == ("ok", "values-not-supported")
