"""LPD, with real clients, and by the rules that hold over IPP."""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from harness import bar_codes
from harness.documents import photo
from harness.legacy import LPD_PORT, Lpd, LpdRefusal, connect, is_open
from harness.program import ROOT, copy_program, wait_for


@pytest.fixture
def server(start_server):
    return listening(start_server(lpd_port=LPD_PORT, max_document_size=1))


@pytest.fixture
def forms(server):
    return server.add("compuprint_3046-escpk", "forms", media_default="custom_label_8.5x2in")


def listening(server):
    wait_for(lambda: is_open(LPD_PORT), "the port")
    return server


def form(number):
    return bar_codes.text(number).encode()


def numbers_on(printer):
    assert printer.violations() == []
    return [bar_codes.read(sheet) for sheet in printer.sheets()]


def names(printer):
    return [(job["job-name"], job["job-originating-user-name"])
            for job in sorted(printer.jobs(), key=lambda job: job["job-id"])]


def test_it_is_off_unless_the_option_is_set(start_server):
    start_server()
    assert not is_open(LPD_PORT)


@pytest.mark.parametrize("query", ["", "order=data,control", "mode=stream", "manual_copies=no"])
def test_cups_s_backend_prints(selphy, peer, tmp_path, query):
    (tmp_path / "photo").write_bytes(photo(7))
    streams = "stream" in query  # It does that only with its standard input, which has one copy.
    with peer.inside(), (tmp_path / "photo").open() as file:
        subprocess.run(
            # A backend expects its back and side channels on descriptors 3 and 4.
            ["sh", "-c", 'exec "$0" "$@" 3>/dev/null 4</dev/null',
             "/usr/lib/cups/backend/lpd", "1", "anna", "Party", "2", "",
             *([] if streams else [file.name])], stdin=file, check=True, timeout=60,
            env={**os.environ, "DEVICE_URI": f"lpd://{peer.server}/selphy?snmp=no&{query}"})
    wait_for(selphy.jobs, "the job")
    selphy.wait(1)
    assert names(selphy) == [("Party", "anna")]
    # By default it makes copies by sending the file twice over, of which a JPEG shows the first.
    assert selphy.numbers() == [7] * (2 if "copies" in query else 1)


def test_rlpr_prints_lists_and_removes(forms, peer, tmp_path):
    def run(program, *arguments):
        with peer.inside():
            return subprocess.run([program, "-N", "-H", peer.server, "-P", "forms", *arguments],
                                  check=True, capture_output=True, text=True, timeout=60).stdout
    files = [tmp_path / str(number) for number in range(4)]
    for number, file in enumerate(files):
        file.write_bytes(form(number))
    assert "no entries" in run("rlpq")
    forms.do("Pause-Printer")
    run("rlpr", "-J", "Twice", "-#2", files[0])
    run("rlpr", "--send-data-first", files[1], files[2])
    run("rlpr", "-J", "Mistake", files[3])
    assert re.search(r"root +4 +Mistake", run("rlpq"))
    assert "Job 4 is cancelled" in run("rlprm", "4")
    forms.do("Resume-Printer")
    forms.wait(3)
    assert numbers_on(forms) == [0, 0, 1, 2] and forms.state(4) == "canceled"


def test_what_is_acknowledged_outlasts_a_kill(server, forms):
    forms.do("Pause-Printer")
    Lpd("FORMS").print(form(1), form(2), order=[1, 0, 1], name="Müller".encode("cp1252"))
    Lpd("lp").print(b"Delivery note\n", control_first=False)
    server.kill()
    server.start()
    assert names(forms) == [("Müller", "anna"), ("Delivery note", "anna")]
    forms.do("Resume-Printer")
    forms.wait(2)
    assert numbers_on(forms)[:-1] == [2, 1, 2]


def test_windows_without_byte_counting_keeps_its_order(forms):
    for number in range(6):
        Lpd("forms").print(form(number), size=125899906843000 * (number % 2))
    wait_for(lambda: len(forms.jobs("completed")) == 6, "the jobs")
    assert numbers_on(forms) == [*range(6)]


def test_the_limits_on_guests_and_on_size_hold(server, selphy, peer):
    guest = Lpd("selphy", peer)

    def refusal(client, document=photo(), **details):
        with pytest.raises(LpdRefusal) as refused:
            client.print(document, **details)
        return str(refused.value)
    assert "no queue" in refusal(Lpd("absent"))
    assert "larger than 1 MiB" in refusal(guest, bytes(2 << 20))
    assert "cannot print plain text" in refusal(guest, b"Words\n")
    server.cli("modify", "-d", "selphy", "-o", "guest-copies=2", "-o", "guest-sheets=2",
               "-o", "guest-approval=true")
    assert "allows guests 2" in refusal(guest, order=[0] * 3)
    assert selphy.jobs() == []

    guest.print(photo(), order=[0, 0])
    assert selphy.state(1) == "held"
    assert "sheets" in refusal(guest)
    server.cli("modify", "-d", "selphy", "-o", "guest-printing=false")
    assert "guest printing off" in refusal(guest)
    Lpd("selphy").print(photo(5))
    selphy.wait(2)
    assert selphy.numbers() == [5] and list((server.state / "uploads").iterdir()) == []


def test_a_guest_sees_and_removes_only_their_own_jobs(forms, peer):
    forms.do("Pause-Printer")
    owner, guest = Lpd("forms", user="boss"), Lpd("forms", peer)
    owner.print(form(1), name=b"Salaries")
    for name in (b"First\x1b[2J", b"Second", b"Third"):
        guest.print(form(2), name=name)
    listing = guest.ask(4)
    assert "First [2J" in listing and "Salaries" not in listing and "boss" not in listing
    assert "no entries" in guest.ask(3, "boss") and "Salaries" in owner.ask(3, "boss")
    for user, job in (("root", 1), ("boss", 1), ("bert", 2)):
        assert "someone else's" in guest.ask(5, user, job)
    assert guest.ask(5, "anna") == "Job 2 is cancelled.\n"
    assert owner.ask(5, "root", 3) == "Job 3 is cancelled.\n"
    assert guest.ask(5, "anna", "anna") == "Job 4 is cancelled.\n"
    assert [job["job-id"] for job in forms.jobs("not-completed")] == [1]


def test_a_client_that_falls_silent_leaves_no_job_and_holds_up_no_other(start_server, peer):
    server = listening(start_server(lpd_port=LPD_PORT, document_timeout=3))
    printer = server.add("compuprint_3046-escpk", "forms")
    with connect(LPD_PORT) as mute, connect(LPD_PORT, peer) as stalled:
        stalled.sendall(b"\2forms\n\x03100 dfA\nHalf an invoice")
        Lpd("forms").print(form(1))
        assert mute.recv(1) == b"" and b"fell silent" in stalled.makefile("rb").read()
    assert len(printer.jobs()) == 1 and list((server.state / "uploads").iterdir()) == []


def capabilities_in_unit(key):
    """As setpriv takes them."""
    unit = (ROOT / "data/ribbon-printer-app.service.in").read_text()
    names = re.search(rf"(?m)^{key}=(.*)", unit)[1].split()
    return "-all" + "".join(f",+{name.removeprefix('CAP_').lower()}" for name in names)


def test_the_service_s_capabilities_open_port_515_and_are_not_passed_on(start_server):
    """scripts/check-package tries the port under systemd itself."""
    ambient = capabilities_in_unit("AmbientCapabilities")
    with tempfile.TemporaryDirectory() as home:
        shutil.chown(home, "nobody")
        server = listening(start_server(
            command=["setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups",
                     "--no-new-privs", f"--inh-caps={ambient}", f"--ambient-caps={ambient}",
                     "--bounding-set=" + capabilities_in_unit("CapabilityBoundingSet"),
                     copy_program(Path(home))],
            environment={"RUNTIME_DIRECTORY": home}, state_directory=Path(home, "state"),
            lpd_port=LPD_PORT, demo="true"))
        assert "no entries" in Lpd("selphy").ask(3)
        for thread in Path(f"/proc/{server.process.pid}/task").iterdir():
            assert re.search(r"CapAmb:\s+0+\n", (thread / "status").read_text())
        server.stop()
