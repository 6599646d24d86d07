"""An event with nobody watching: other sizes, shared panels, and limits that limit paper."""
import json

from harness import documents
from harness.documents import numbered, photo
from harness.figures import figures

CARD, POSTCARD = "om_card_54x86mm", "jpn_hagaki_100x148mm"


def card_printer(server, **settings):
    return server.add("canon_selphy-cp760", query=f"speed=instant&media={CARD}", **settings)


def test_a_job_for_other_media_lets_others_pass_and_prints_when_that_is_loaded(server):
    printer = card_printer(server)
    printer.fault("unplugged")  # So the first job is begun before its size is known to be wrong.
    printer.wait_for_reason("offline")
    jobs = [printer.submit(photo(number), media=size)
            for number, size in enumerate((POSTCARD, CARD, CARD))]
    printer.fault(None)
    printer.wait(jobs[2])
    printer.wait_for_reason("media-needed")
    assert "Waiting for Postcard" in printer.job(jobs[0])["job-state-message"]
    printer.fault("wrong-media")
    printer.wait(jobs[0])
    assert printer.numbers() == [1, 2, 0] and printer.reasons() == ["none"]


def test_the_same_on_a_printer_that_cannot_say_what_is_loaded(server):
    printer = server.add("canon_selphy-es3", query=f"speed=instant&media={CARD}")
    misfit = printer.submit(photo(0), media=POSTCARD)
    printer.print(photo(1), media=CARD)
    printer.fault("wrong-media")
    printer.do("Resume-Printer")
    printer.wait(misfit)
    assert printer.numbers() == [1, 0]


def test_waiting_4x6_jobs_with_the_same_finish_share_a_panel(server, guest):
    printer = server.add("mitsubishi_cp-d70dw", query="speed=instant&draw=false")
    printer.do("Pause-Printer")
    for sender in (printer, printer.seen_by(guest)) * 2:
        sender.submit(photo())
    printer.submit(photo())
    last = printer.submit(photo(), media_type="photographic-matte")
    printer.do("Resume-Printer")
    printer.wait(last)
    assert {printer.state(job) for job in range(1, last)} == {"completed"}
    assert (len(printer.sheets()), figures(printer)["printer-jobs"]) == (6, 4)


def test_guest_sheets_counts_pages_and_copies_before_any_is_fed(server, guest):
    printer = card_printer(server, guest_sheets=5)
    visitor = printer.seen_by(guest)
    two_pages = documents.pdf([numbered(1), numbered(2)])
    assert "this job has 6" in visitor.send(two_pages, copies=3)["status-message"]
    visitor.print(two_pages, copies=2)
    refusal = visitor.send(two_pages)
    assert refusal.status != "ok" and "1 now, or this job's 2 in" in refusal["status-message"]
    printer.print(two_pages)
    assert len(printer.sheets()) == 6


def test_guest_approval_holds_a_job_for_the_owner(server, guest):
    printer = card_printer(server, guest_approval="true")
    visitor = printer.seen_by(guest)
    job = visitor.submit(photo(1))
    assert printer.job(job)["job-media-sheets"] == 1
    printer.print(photo(2))
    assert visitor.request("Release-Job", job_id=job).status != "ok"
    assert "approval" in visitor.job(job)["job-state-message"]
    printer.do("Release-Job", job_id=job)
    printer.wait(job)
    assert printer.numbers() == [2, 1]


def test_a_waiting_job_is_told_its_place_and_time(server):
    printer = server.add("canon_selphy-cp760")
    jobs = [printer.submit(photo()) for _ in range(3)]
    assert "Number 3 in line, done in about 3 minutes" in printer.job(jobs[2])["job-state-message"]
    printer.fault("unplugged")
    printer.wait_for_reason("offline")
    assert "Number 3 in line. " in printer.job(jobs[2])["job-state-message"]


def test_the_ribbon_estimate_warns_stops_nothing_and_starts_afresh(server):
    printer = card_printer(server, ribbon_sheets=4)
    printer.print(photo(), copies=5)
    server.kill()
    server.start()
    assert "estimated 0 left" in printer.attributes()["printer-state-message"]
    assert printer.reasons()[0].startswith("marker-supply-low")
    printer.fault("cover-open")  # The ink cassette is out.
    printer.wait_for_reason("marker-supply-empty")
    printer.fault(None)
    printer.wait_for_reason("none")
    assert json.loads((server.state / "queues/1/counts.json").read_text())["sheets-printed"] == 5
