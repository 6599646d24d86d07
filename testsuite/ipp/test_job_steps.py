"""Jobs that are held, come in several documents, or need a password."""
import subprocess
from datetime import datetime, timedelta, timezone

from harness import documents, ipp
from harness.documents import numbered, photo


def test_new_jobs_are_held_until_they_are_released_also_after_a_restart(server, selphy, guest):
    selphy.do("Hold-New-Jobs")
    jobs = [selphy.seen_by(guest).submit(photo(number)) for number in (1, 2)]
    own_hold = selphy.submit(photo(3), job_hold_until="indefinite")
    server.kill()
    server.start()
    assert "hold-new-jobs" in selphy.reasons()
    assert selphy.job(jobs[0])["job-state-reasons"] == "job-held-on-create"
    assert selphy.seen_by(guest).request("Release-Job", job_id=jobs[0]).status != "ok"
    selphy.do("Release-Held-New-Jobs")
    selphy.wait(jobs[1])
    assert selphy.numbers() == [1, 2] and selphy.state(own_hold) == "held"


def test_a_timed_hold_ends_by_itself(selphy):
    now = datetime.now(timezone.utc)
    tomorrow = selphy.submit(photo(1), job_hold_until_time=now + timedelta(days=1))
    soon = selphy.submit(photo(2), job_hold_until="indefinite")
    selphy.do("Hold-Job", job_id=soon, job_hold_until_time=now + timedelta(seconds=3))
    selphy.wait(soon)
    selphy.print(photo(3), job_hold_until_time=now - timedelta(days=1))
    assert selphy.numbers() == [2, 3] and selphy.state(tomorrow) == "held"
    assert "job-hold-until-time" in selphy.job(tomorrow)


def test_the_documents_of_a_job_print_in_turn_once_the_last_has_come(selphy):
    assert selphy.attributes()["multiple-document-jobs-supported"] is True
    job = selphy.do("Create-Job", {ipp.JOB: {"copies": 2}})["job-id"]
    selphy.do("Send-Document", job_id=job, document=photo(1), last_document=False)
    selphy.do("Send-Document", job_id=job, document=documents.pdf([numbered(2), numbered(3)]),
              last_document=False)
    assert selphy.state(job) == "held"
    selphy.do("Send-Document", job_id=job, last_document=True)
    assert selphy.wait(job)["number-of-documents"] == 2
    assert selphy.numbers() == [1, 2, 3] * 2
    assert selphy.request("Send-Document", job_id=job, document=photo(4),
                          last_document=True).status == "not-possible"


def test_an_encrypted_pdf_prints_with_its_password_which_is_never_shown(start_server, tmp_path):
    (tmp_path / "plain.pdf").write_bytes(documents.pdf([numbered(5)]))
    locked = subprocess.run(["gs", "-q", "-sDEVICE=pdfwrite", "-sOwnerPassword=owner",
                             "-sUserPassword=sesame-42", "-dEncryptionR=3", "-dKeyLength=128",
                             "-o", "-", tmp_path / "plain.pdf"], capture_output=True).stdout
    server = start_server(log_level="debug")
    printer = server.add("canon_selphy-cp10")
    assert printer.attributes()["document-password-supported"] >= 255
    wrong = printer.do("Print-Job", document=locked, document_password=b"sesame-41")["job-id"]
    assert "password" in printer.wait(wrong, "aborted")["job-state-message"]
    reply = printer.do("Print-Job", document=locked, document_password=b"sesame-42")
    printer.wait(reply["job-id"])
    assert printer.numbers() == [5]
    assert "sesame" not in str([reply, printer.jobs(), server.log()])


def test_the_contact_can_be_set(selphy):
    selphy.do("Set-Printer-Attributes", {ipp.PRINTER: {"printer-contact-col": {
        "contact-name": "Front desk; hall", "contact-uri": "mailto:desk@example.invalid"}}})
    contact = selphy.attributes()["printer-contact-col"]
    assert (contact["contact-name"], contact["contact-uri"]) == (
        "Front desk; hall", "mailto:desk@example.invalid")
    assert "FN:Front desk\\; hall\r\n" in contact["contact-vcard"]
