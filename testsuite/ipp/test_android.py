"""Requests in the manner of Android's Default Print Service."""
import dataclasses

import pytest

from harness import documents, ipp
from harness.program import wait_for

POLL = ["printer-make-and-model", "printer-state", "printer-state-message", "printer-state-reasons"]
IDLE, PROCESSING, STOPPED = 3, 4, 5
PENDING, HELD, PRINTING, PROCESSING_STOPPED, ABORTED, COMPLETED = 3, 4, 5, 6, 8, 9
PAGE = documents.pdf([documents.numbered(7)])


class Android:
    def __init__(self, printer, client):
        self.printer = printer.seen_by(
            dataclasses.replace(client, headers={"User-Agent": "CUPS/2.3.3 (Linux; aarch64)"}))

    def poll(self):
        reply = self.printer.do("Get-Printer-Attributes", requested_attributes=POLL)
        return reply.each(ipp.PRINTER)[0]

    def send(self, document=PAGE, media_type="photographic-glossy"):
        """It waits for idle, and ignores what Print-Job answers. Returns the job that it finds."""
        assert any(self.poll()["printer-state"] == IDLE for _ in range(300))
        job = {"media-col": {"media-type": media_type}, "sides": "one-sided"}
        self.printer.do("Validate-Job", {ipp.JOB: job}, document_format="application/pdf")
        self.printer.send(document, "application/pdf", **job)
        listed = self.printer.do("Get-Jobs", my_jobs=True, requested_attributes="job-id")
        return [each["job-id"] for each in listed.each(ipp.JOB)]

    def follow(self, job):
        return self.poll()["printer-state"], self.printer.job(job)["job-state"]


def test_a_fault_shows_and_a_second_photo_gets_in_while_cups_sees_no_change(selphy, guest):
    phone, cups = Android(selphy, guest), selphy.seen_by(guest)
    selphy.fault("paper-out")
    [first] = phone.send()
    selphy.wait_for_reason("media-empty")
    assert {phone.follow(first) for _ in range(30)} == {(STOPPED, PROCESSING_STOPPED)}
    assert "media-empty" in phone.poll().all("printer-state-reasons")
    assert (cups.attributes()["printer-state"], cups.job(first)["job-state"]) == (
        PROCESSING, PRINTING)

    _, second = phone.send()
    assert phone.follow(second) == (STOPPED, PROCESSING_STOPPED)
    selphy.fault(None)
    wait_for(lambda: phone.follow(second) == (IDLE, COMPLETED))
    assert selphy.numbers() == [7, 7]


def test_a_job_that_will_wait_long_is_never_called_done(server, guest):
    printer = server.add("canon_selphy-cp760", "slow", query="speed=1")
    phone = Android(printer, guest)
    printer.submit(documents.photo())
    [soon] = phone.send()
    assert phone.follow(soon) == (PROCESSING, PENDING)
    printer.do("Hold-Job", job_id=soon)
    assert phone.follow(soon) == (STOPPED, PROCESSING_STOPPED)
    assert printer.job(soon)["job-state"] == HELD
    printer.do("Cancel-Job", job_id=soon)

    printer.submit(documents.photo(), copies=30)
    [late] = phone.send()
    wait_for(lambda: phone.follow(late) == (STOPPED, PROCESSING_STOPPED))
    server.kill()  # Or it would finish its sheet.


def test_a_refused_document_shows_as_a_failed_job(selphy, guest):
    phone = Android(selphy, guest)
    selphy.do("Pause-Printer")
    [waiting] = phone.send()
    refused, other = phone.send(b"This is no PDF.")
    assert other == waiting and phone.follow(refused)[1] == ABORTED
    assert "document-format-error" in selphy.job(refused).all("job-state-reasons")
    assert selphy.seen_by(guest).send(b"Nor is this.", "application/pdf").status != "ok"
    assert len(selphy.jobs()) == 2


@pytest.mark.parametrize("driver, owners, androids", [
    ("compuprint_3046-escpk", "continuous", "stationery"),
    ("mitsubishi_cp-d80dw", "photographic-matte", "photographic-glossy")])
def test_the_owners_paper_and_finish_stand(server, guest, driver, owners, androids):
    printer = server.add(driver, media_type=owners)
    printer.do("Pause-Printer")
    [job] = Android(printer, guest).send(media_type=androids)
    assert printer.job(job)["media-type"] == owners
    chosen = printer.seen_by(guest).submit(PAGE, **{"media-col": {"media-type": androids}})
    assert printer.job(chosen)["media-type"] == androids


def test_a_low_ribbon_is_a_warning(server, guest):
    printer = server.add("canon_selphy-cp10", ribbon_sheets=2)
    printer.print(documents.photo())
    printer.wait_for_reason("marker-supply-low")
    assert Android(printer, guest).poll().all("printer-state-reasons") == [
        "marker-supply-low-warning"]
