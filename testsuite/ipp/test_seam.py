"""The seam holds however PAPPL was linked. Where it does not, the last resort is safe."""
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from harness import documents, ipp
from harness.documents import numbered, photo
from harness.program import PROGRAM, ROOT, copy_program
from harness.symbolic import symbolic_pappl
from harness.web import Web


def test_a_symbolic_pappl_keeps_the_order_the_jobs_and_the_lock(start_server, guest, tmp_path):
    server = start_server(environment=symbolic_pappl(tmp_path))
    assert f"{tmp_path}/libpappl" in Path(f"/proc/{server.process.pid}/maps").read_text()
    printer = server.add("canon_selphy-cp10")
    visitor = printer.seen_by(guest)
    printer.do("Pause-Printer")
    visitor.submit(photo(1))
    visitor.submit(documents.pwg_raster([numbered(2)]), "image/pwg-raster")
    last = visitor.submit(photo(3))
    assert visitor.request("Disable-Printer").status == "forbidden"
    server.kill()
    server.start()
    printer.do("Resume-Printer")
    printer.wait(last)
    assert printer.numbers() == [1, 2, 3]
    assert [line for line in server.log().splitlines() if "Avahi" not in line] == []


def test_the_program_exports_the_seam_and_no_name_of_pappls():
    symbols = subprocess.check_output(["nm", "--dynamic", "--defined-only", PROGRAM],
                                      text=True).split()
    definitions = (ROOT / "src/pappl/seam.cpp").read_text().split('extern "C" {')[1]
    seam = set(re.findall(r"^\w.* (\w+)\(.*\{", definitions, re.M))
    assert {"httpAcceptConnection", "avahi_threaded_poll_new"} <= seam <= set(symbols)
    assert [name for name in symbols if name.startswith(("_pappl", "pappl"))] == []


def test_replies_that_are_made_at_the_same_time_are_whole(selphy):
    def steady(_):
        return {name: values for name, values in selphy.attributes().items() if "time" not in name}
    selphy.print(photo())
    with ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(steady, range(64)))
    assert "media-col-database" in replies[0] and all(each == replies[0] for each in replies)


def test_a_request_that_never_ends_holds_up_no_other(selphy):
    connection = selphy.client.connect()
    body = selphy.client.message("Get-Printer-Attributes", selphy.name)
    connection.request("POST", "/ipp/print", body,
                       {"Content-Type": "application/ipp", "Content-Length": len(body) + 99})
    assert selphy.attributes()["printer-name"] == "selphy"
    assert connection.getresponse().status == 400


def test_a_server_whose_seam_does_not_hold_serves_this_machine_only(start_server, guest, tmp_path):
    # The first mention is the exported symbol, by which the program learns that PAPPL calls it.
    deaf = copy_program(tmp_path)
    deaf.write_bytes(deaf.read_bytes().replace(b"httpGetHostname", b"httpGetHostnamZ", 1))
    server = start_server(command=[deaf])
    assert "dynamic linker" in server.log()
    assert "dynamic linker" in Web(server.client).get("/status.json")["last-resort"]
    for address in (guest.host, guest.machine.server6):
        with pytest.raises(ConnectionRefusedError):
            ipp.Client(host=address, machine=guest.machine).request("Get-Printers")


def test_the_last_resort_prints_through_pappls_own_jobs(start_server, guest):
    server = start_server(last_resort="true", listen_hostname=guest.host)
    with pytest.raises(ConnectionRefusedError):
        guest.request("Get-Printers")
    printer = server.add("canon_selphy-cp10")
    raster = documents.pwg_raster([numbered(1), numbered(2)])
    printer.print(raster, "image/pwg-raster", copies=2)
    printer.send(raster[:-100], "image/pwg-raster")
    printer.wait(2, "aborted")

    printer.fault("paper-out")
    job = printer.submit(photo(3), "image/jpeg")
    printer.wait_for_reason("media-empty")
    printer.fault(None)
    printer.wait(job)
    assert printer.numbers() == [1, 2, 1, 2, 3]

    server.stop()
    assert server.start().cli("printers").stdout == "printer\n"
    server.cli("delete", "-d", "printer")
    server.stop()
    assert server.start().cli("printers").stdout == ""


def test_the_last_resort_prints_the_test_page_and_text(start_server):
    server = start_server(last_resort="true")
    printer = server.add("compuprint_3046-escpk", media="custom_third_241.3x93.13mm")
    assert server.cli("test-page").stdout == "printer-1\n"
    printer.wait(1)
    printer.print(b"Invoice\n", "text/plain")
    printer.print(b"Invoice\n")
    assert len(printer.sheets()) == 3 and printer.violations() == []


def test_requests_at_the_same_time_each_find_their_printer(server):
    printers = [server.add("canon_selphy-cp10", f"p{number}") for number in range(8)]
    with ThreadPoolExecutor(8) as pool:
        replies = pool.map(lambda printer: printer.request("Get-Jobs"), printers * 100)
        assert {reply.status for reply in replies} == {"ok"}
