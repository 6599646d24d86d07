"""A shutdown or a deletion at the worst moment loses no sheet and repeats none."""
import json
import re
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException

from harness import documents, ipp
from harness.documents import photo
from harness.program import wait_for


def test_a_shutdown_sees_out_the_moving_sheet_while_a_slow_page_is_drawn(start_server):
    server = start_server(wire_trace="true")
    printer = server.add("mitsubishi_cp-d80dw", query="speed=10")
    printer.submit(documents.written_pdf(["", "", documents.SLOW_PAGE, ""]))
    wait_for(lambda: re.search(r"> \d{7,} bytes of data", server.log()), "the first pair")
    time.sleep(1.5)  # By now the printer counts as silent.
    server.stop()
    record = json.loads((server.state / "queues/1/jobs/1.json").read_text())
    assert (record["state"], record["sheets-done"], len(printer.sheets())) == ("pending", 2, 2)
    assert printer.violations() == []


def test_an_upload_to_a_printer_that_is_deleted_meanwhile_is_refused(server, selphy):
    job = selphy.do("Create-Job")["job-id"]
    document = photo() + bytes(100_000)
    body = selphy.client.message("Send-Document", "selphy", job_id=job, last_document=True)
    connection = selphy.client.connect()
    connection.request("POST", "/ipp/print", body + document[:-1], {
        "Content-Type": "application/ipp", "Content-Length": len(body + document)})
    wait_for(lambda: list((server.state / "uploads").iterdir()), "the upload")
    server.cli("delete", "-d", "selphy")
    connection.send(document[-1:])
    reply = ipp.decode(connection.getresponse().read())
    assert reply.status == "not-found" and "deleted" in reply["status-message"]
    assert list((server.state / "uploads").iterdir()) == []


def test_printers_come_and_go_and_the_server_stops_while_clients_are_busy(server):
    def use(number):
        printer = server.printer(f"p{number % 2}")
        try:
            while True:
                for reply in (printer.send(photo()), printer.request("Get-Printer-Attributes"),
                              printer.request("Get-Jobs"), printer.request("Cancel-My-Jobs")):
                    assert reply.status in ("ok", "not-found", "not-accepting", "http-503")
                time.sleep(0.02)
        except (ConnectionError, HTTPException):
            return

    with ThreadPoolExecutor(4) as clients:
        using = [clients.submit(use, number) for number in range(4)]
        try:
            for turn in range(6):
                if turn >= 2:
                    server.cli("delete", "-d", f"p{turn % 2}")
                printer = server.add("canon_selphy-cp10", f"p{turn % 2}")
                wait_for(printer.jobs, "a job")
        finally:
            server.stop()
    for each in using:
        each.result()
