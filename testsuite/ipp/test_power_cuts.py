"""What is stored survives kill -9, damage and any name."""
import json
import shutil

from harness import documents
from harness.documents import numbered, photo
from harness.program import ROOT, flags, wait_for


def test_acknowledged_jobs_print_in_order_after_a_kill(server, selphy):
    selphy.fault("unplugged")
    for number in range(4):
        last = selphy.submit(photo(number))
    server.kill()
    selphy.fault(None)
    server.start()
    selphy.wait(last)
    assert selphy.print(photo(4))["job-id"] == last + 1
    assert selphy.numbers() == [0, 1, 2, 3, 4]


def test_a_half_done_job_goes_on_with_its_first_unfinished_sheet(server):
    printer = server.add("canon_selphy-cp10", query="speed=100")
    job = printer.submit(documents.pwg_raster([numbered(number) for number in range(8)]))
    wait_for(lambda: printer.job(job)["job-impressions-completed"] >= 2, "two sheets")
    server.kill()
    out = len(printer.sheets())
    server.start()
    printer.wait(job)
    assert printer.numbers() in ([*range(8)], [*range(out), *range(out - 1, 8)])


def test_any_job_name_is_stored_as_text(server, selphy):
    names = {b'a"b\\c\n</Printer>\r\x1b[2J%s%n': 'a"b\\c </Printer>  [2J%s%n',
             b"caf\xe9 \xff": "caf\ufffd \ufffd", "é".encode() * 200: "é" * 127,
             b"../../x": "../../x"}
    selphy.do("Pause-Printer")
    for name in names:
        selphy.submit(photo(), name=name)
    server.kill()
    server.start()
    assert [job["job-name"] for job in selphy.jobs()] == list(names.values())


def test_damaged_files_are_set_aside_and_the_last_good_ones_used(server, selphy):
    server.cli("modify", "-d", "selphy", "-o", "printer-location=Main hall")
    selphy.do("Pause-Printer")
    job = selphy.submit(photo(5))
    server.kill()
    files = [server.state / "queues/1/queue.json", server.state / "queues/1/jobs/1.json"]
    for file, damage in zip(files, (b'{"version": 1, "id": 1', bytes(300))):
        file.write_bytes(damage)
    server.start()
    assert all(file.with_suffix(".json.damaged").exists() for file in files)
    assert "queue.json is damaged" in server.log()
    assert selphy.attributes()["printer-location"] == "Main hall"
    selphy.do("Resume-Printer")
    selphy.wait(job)
    assert selphy.numbers() == [5]


def test_state_from_a_later_release_is_left_untouched(server, selphy):
    server.stop()
    file = server.state / "queues/1/queue.json"
    file.write_text(later := json.dumps({"version": 3}))
    result = server.cli("server", *flags(server.options), check=False)
    assert result.returncode == 1 and "from a later release" in result.stderr
    assert file.read_text() == later


def test_state_of_format_version_1_opens_whole(start_server, tmp_path):
    """The files are as a release wrote them. They must never be regenerated."""
    shutil.copytree(ROOT / "testsuite/ipp/state-1", tmp_path / "stored")
    server = start_server(state_directory=tmp_path / "stored")
    printer = server.printer("Front_desk")
    assert server.cli("default").stdout == "Front desk\n"
    attributes = printer.attributes()
    assert (attributes["printer-location"], attributes["cpi-default"]) == ("Lobby", "12")
    assert [(job["job-name"], job["job-state"]) for job in printer.jobs()] == [
        ("Half done", 3), ("Held", 4)]
    printer.do("Resume-Printer")
    assert printer.wait(1)["job-impressions-completed"] == 3
    assert len(printer.sheets()) == 2


def test_two_servers_cannot_share_a_state_directory(server):
    result = server.cli("server", *flags({**server.options, "server_port": 8001}), check=False)
    assert result.returncode == 1 and "Another server" in result.stderr


def test_kept_documents_go_when_the_owner_turns_them_off(server, selphy):
    selphy.print(photo())
    assert len(list(server.state.rglob("*.document"))) == 1
    server.cli("modify", "-d", "selphy", "-o", "keep-minutes=0")
    selphy.print(photo())
    wait_for(lambda: not list(server.state.rglob("*.document")), "the documents to go")
