"""Past a limit, or with something that cannot print, a client is told so at once and by name."""
import gzip
import socket
import subprocess

import pytest

from harness import ipp
from harness.documents import photo
from harness.program import wait_for

MIB = 1 << 20


def padded(size, number=0):
    return photo(number).ljust(size, b"\0")


def refusal(reply):
    return reply.status, reply["status-message"]


def begin_upload(printer, body, length=None):
    """Sends the start of a Print-Job: chunked, or with a length. Returns the open socket."""
    data = printer.client.message("Print-Job", printer.name) + body
    framing = f"Content-Length: {length}" if length else "Transfer-Encoding: chunked"
    connection = socket.create_connection(("localhost", printer.client.port), timeout=60)
    connection.sendall(
        f"POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/ipp\r\n{framing}\r\n\r\n"
        .encode() + (data if length else b"%x\r\n%s\r\n" % (len(data), data)))
    return connection


@pytest.mark.parametrize("operation", ["Print-Job", "Validate-Job", "Create-Job"])
def test_with_fidelity_a_bad_option_value_is_refused_by_name(selphy, operation):
    bad = {"media": "iso_a3_297x420mm", "media-type": "transparency", "copies": 1000,
           "print-scaling": "stretch", "finishings": 11, "sides": "two-sided-long-edge",
           "printer-resolution": (600, 600), "orientation-requested": 9, "brightness": "high",
           "page-ranges": range(0, 3), "color-profile": "../../etc/passwd",
           "job-hold-until": "whenever"}
    for name, value in bad.items():
        reply = selphy.request(operation, {ipp.JOB: {name: value}}, ipp_attribute_fidelity=True,
                               document=photo() if operation == "Print-Job" else b"")
        assert reply.status == "values-not-supported", name
        assert name in reply["status-message"] and name in reply.each(ipp.UNSUPPORTED)[0]
    assert selphy.jobs() == []


def test_a_file_that_is_no_profile_is_refused_for_a_job_and_as_a_default(server, selphy):
    (server.state / "profiles").mkdir()
    (server.state / "profiles" / "a.icc").write_text("no profile")
    for reply in (selphy.send(photo(), color_profile="a.icc"),
                  selphy.request("Set-Printer-Attributes",
                                 {ipp.PRINTER: {"color-profile-default": "a.icc"}})):
        assert reply.status == "values-not-supported" and "a.icc" in reply["status-message"]


def test_an_unknown_option_is_ignored_unless_the_client_insists(selphy):
    assert selphy.send(photo(), staple="yes").status == "ok-ignored"
    reply = selphy.request("Validate-Job", {ipp.JOB: {"staple": "yes"}},
                           ipp_attribute_fidelity=True)
    assert reply.status == "values-not-supported" and "staple" in reply["status-message"]


def test_a_format_that_cannot_print_is_refused_at_submission(selphy):
    status, message = refusal(selphy.send(b"%!PS\nshowpage\n", "application/postscript"))
    assert status == "format-not-supported" and "application/postscript" in message
    for document, cause in [(b"GIF89a" + bytes(50), "a GIF picture"), (b"", "empty"),
                            (b"Hello\n", "plain text")]:
        status, message = refusal(selphy.send(document))
        assert status == "format-error" and cause in message
    assert selphy.jobs() == []


def test_a_document_past_the_size_limit_is_refused_however_it_comes(start_server):
    printer = start_server(max_document_size=1).add("canon_selphy-cp10")
    assert refusal(printer.send(padded(2 * MIB))) == (
        "too-large", "The document is larger than 1 MiB: send it in parts.")
    assert printer.request("Print-Job", compression="gzip",
                           document=gzip.compress(padded(50 * MIB))).status == "too-large"
    with begin_upload(printer, b"", length=1 << 40) as endless:
        assert b"larger than 1 MiB" in endless.makefile("rb").read()
    printer.print(padded(MIB, 3))
    assert printer.numbers() == [3]


def test_a_full_queue_or_spool_refuses_and_harms_no_job(start_server):
    printer = start_server(max_waiting_jobs=3, max_spool_size=2).add("canon_selphy-cp10")
    printer.do("Pause-Printer")
    printer.submit(padded(MIB, 1))
    status, message = refusal(printer.send(padded(MIB + 1)))
    assert status == "temporary-error" and "spool" in message
    printer.submit(photo(2))
    last = printer.submit(photo(3))
    assert printer.send(photo()).status == "too-many-jobs"
    printer.do("Resume-Printer")
    printer.wait(last)
    printer.print(padded(2 * MIB, 4))  # The kept documents make way.
    assert printer.numbers() == [1, 2, 3, 4]


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=20m", "tmpfs", disk], check=True)
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def test_a_full_disk_refuses_and_harms_no_job(small_disk, start_server):
    printer = start_server(state_directory=small_disk).add("canon_selphy-cp10")
    printer.fault("paper-out")
    doomed, last = printer.submit(photo(1)), printer.submit(photo(2), copies=2)
    with pytest.raises(OSError), (small_disk / "filler").open("wb") as filler:
        filler.write(bytes(20 * MIB))
    status, message = refusal(printer.send(photo()))
    assert status == "temporary-error" and "disk is full" in message
    printer.do("Cancel-Job", job_id=doomed)
    printer.wait(doomed, "canceled")
    printer.fault(None)
    (small_disk / "filler").unlink()
    printer.wait(last)
    assert printer.numbers() == [2, 2]


def test_a_client_past_the_limit_is_told_so_and_the_command_line_still_gets_in(start_server):
    server = start_server(max_clients=4)
    idle = []

    def is_full():
        idle.append(socket.create_connection(("localhost", 8000)))
        return server.client.request("Get-Printers").status == "http-503"
    wait_for(is_full, "a refusal")
    assert server.cli("status").stdout == "Running.\n"
    for connection in idle:
        connection.close()
    wait_for(lambda: server.client.request("Get-Printers").status == "ok", "room")


def test_a_job_without_its_document_and_a_stalled_upload_block_nobody_and_expire(start_server):
    server = start_server(document_timeout=2)
    printer = server.add("canon_selphy-cp10")
    empty = printer.do("Create-Job")["job-id"]
    with begin_upload(printer, photo(1)) as stalled:
        printer.print(photo(2))
        assert "No document came" in printer.wait(empty, "aborted")["job-state-message"]
        assert stalled.recv(1) == b""
    wait_for(lambda: not list((server.state / "uploads").iterdir()), "the upload to go")
    assert printer.numbers() == [2] and len(printer.jobs()) == 2


@pytest.mark.parametrize("length", [None, MIB])
def test_an_upload_that_breaks_off_makes_no_job(server, length):
    """Text is the hard case: any part of it looks whole."""
    printer = server.add("compuprint_3046-escpk")
    with begin_upload(printer, b"The first half of an invoice\n", length) as broken:
        broken.shutdown(socket.SHUT_WR)
        broken.makefile("rb").read()
    cut = gzip.compress(bytes(range(32, 127)) * 50)[:-12]
    assert printer.request("Print-Job", compression="gzip", document=cut).status == "format-error"
    assert printer.jobs() == []


def test_the_owner_can_cap_copies_and_turn_guests_away(server, selphy, guest):
    visitor = selphy.seen_by(guest)
    server.cli("modify", "-d", "selphy", "-o", "guest-copies=2")
    assert refusal(visitor.send(photo(), copies=3)) == (
        "values-not-supported", 'Unsupported copies "3": the owner allows guests 2.')
    visitor.print(photo(), copies=2)
    server.cli("modify", "-d", "selphy", "-o", "guest-printing=false")
    assert visitor.send(photo()).status == "forbidden"
    selphy.print(photo(), copies=3)


@pytest.mark.parametrize("label, mebibytes",
                         [("text/plain", 16), ("application/vnd.ribbon-printer-app.raw", 64)])
def test_text_or_raw_data_that_is_too_large_is_never_acknowledged(server, label, mebibytes):
    printer = server.add("compuprint_3046-escpk")
    status, message = refusal(printer.send(b"A" * mebibytes * MIB + b"\n", label))
    assert status == "too-large" and f"{mebibytes} MiB" in message
    assert not list(server.state.glob("queues/1/jobs/*"))
