"""No file can take the server down: each is opened by a process of its own."""
import os
import signal
import struct
from pathlib import Path

import pytest
from PIL import Image

from harness import documents
from harness.documents import SLOW_PAGE, colour_of, encoded, photo, written_pdf
from harness.program import PROGRAM, SANITIZED, wait_for
from harness.renderers import drawing, renderers_of


@pytest.fixture
def small_machine(tmp_path):
    """The command that runs the program in a new cgroup of 256 MiB, below this process's own."""
    if SANITIZED:
        pytest.skip("a sanitizer needs more than 256 MiB")
    groups = dict(line.split(":", 2)[1:] for line in
                  Path("/proc/self/cgroup").read_text().splitlines())
    parent, limit = ((f"memory{groups['memory']}", "memory.limit_in_bytes") if "memory" in groups
                     else (groups.get("", ""), "memory.max"))
    group = Path(f"/sys/fs/cgroup/{parent}/ribbon-test-{os.getpid()}")
    try:
        group.mkdir()
    except OSError as error:
        pytest.skip(f"cannot create a cgroup: {error}")
    try:
        if not (group / limit).exists():
            pytest.skip("a new cgroup here has no memory controller")
        (group / limit).write_text(str(256 << 20))
        yield ["sh", "-c", 'echo $$ >"$0" && exec "$@"', group / "cgroup.procs", PROGRAM]
    finally:
        wait_for(lambda: not (group / "cgroup.procs").read_text(), "the cgroup to empty")
        group.rmdir()


def test_in_256_mib_a_huge_progressive_jpeg_fails_alone(small_machine, start_server):
    # The decoder asks for its memory on reading the size, so the data need not match it.
    small = encoded(documents.numbered(1), "JPEG", progressive=True)
    size = small.index(b"\xff\xc2") + 5
    huge = small[:size] + struct.pack(">HH", 9000, 12000) + small[size + 4:]
    large = encoded(Image.new("RGB", (8000, 6000), colour_of(2)), "JPEG", quality=95)
    server = start_server(command=small_machine)
    printer = server.add("canon_selphy-cp910")
    jobs = [printer.submit(document) for document in (huge, large, photo(3))]
    message = printer.wait(jobs[0], "aborted")["job-state-message"]
    assert "too large for this computer" in message and "140 MiB" in message
    printer.wait(jobs[2])
    assert printer.numbers() == [2, 3] and server.process.poll() is None


def test_a_decoder_that_keeps_crashing_fails_its_job_as_damaged(server, selphy):
    jobs = [selphy.submit(written_pdf([SLOW_PAGE])), selphy.submit(photo(4))]
    # One crash may be chance.
    for _ in range(2):
        os.kill(pid := drawing(server), signal.SIGILL)
        wait_for(lambda: pid not in renderers_of(server), "its end")
    assert "damaged" in selphy.wait(jobs[0], "aborted")["job-state-message"]
    selphy.wait(jobs[1])
    assert selphy.numbers() == [4]


def test_a_renderer_ends_with_its_job_or_its_server(server, selphy):
    job = selphy.submit(written_pdf([SLOW_PAGE]))
    drawing(server)
    selphy.do("Cancel-Job", job_id=job)
    wait_for(lambda: not renderers_of(server), "the renderer to end", timeout=20)

    selphy.submit(written_pdf([SLOW_PAGE]))
    mappings = Path(f"/proc/{drawing(server)}/maps")
    server.kill()

    def ended():
        try:
            return not mappings.read_text()
        except (FileNotFoundError, ProcessLookupError):
            return True
    wait_for(ended, "the orphan to end", timeout=20)
