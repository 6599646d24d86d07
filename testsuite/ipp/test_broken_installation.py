"""A renderer that cannot run, or that the system ends, costs no job and blames no file."""
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest

from harness import documents
from harness.documents import SLOW_PAGE, numbered, photo, written_pdf
from harness.program import SANITIZED, copy_program, wait_for
from harness.renderers import drawing, renderers_of


@pytest.mark.parametrize("damage", ["forbidden", "empty", "half", "library", "half a library"])
def test_jobs_wait_for_a_broken_renderer_and_other_formats_pass(start_server, tmp_path, damage):
    libraries = tmp_path / "libraries"
    libraries.mkdir()
    server = start_server(command=[copy_program(tmp_path)],
                          environment={"LD_LIBRARY_PATH": str(libraries)})
    printer = server.add("canon_selphy-cp10")
    renderer = tmp_path / "src/renderer/ribbon-jpeg-renderer"
    whole = renderer.read_bytes()
    library = libraries / "libexif.so.12"
    if damage == "forbidden":
        renderer.chmod(0o644)
    elif "library" in damage:
        library.write_bytes(b"" if damage == "library" else
                            next(Path("/usr/lib").glob("*/libexif.so.12")).read_bytes()[:9000])
    else:
        renderer.write_bytes(whole[:len(whole) // 8 if damage == "half" else 0])

    jobs = [printer.submit(photo(number)) for number in (1, 2)]
    printer.print(documents.pdf([numbered(3)], 150))
    message = wait_for(lambda: "Reinstall" in (text := printer.job(jobs[0])["job-state-message"])
                       and text, "the reason")
    assert "ribbon-jpeg-renderer" in message and "damaged" not in message

    library.unlink(missing_ok=True)
    (tmp_path / "new").write_bytes(whole)
    (tmp_path / "new").chmod(0o755)
    (tmp_path / "new").rename(renderer)
    for job in jobs:
        printer.wait(job)
    assert sorted(printer.numbers()) == [1, 2, 3]


def test_a_job_whose_renderer_is_killed_waits_and_is_tried_again(server, selphy):
    job = selphy.submit(written_pdf([SLOW_PAGE]))
    for _ in range(2):
        os.kill(pid := drawing(server), signal.SIGKILL)
        wait_for(lambda: pid not in renderers_of(server), "its end")
    wait_for(lambda: "The system ended" in selphy.job(job)["job-state-message"], "the reason")
    selphy.print(photo(4))
    drawing(server)
    assert selphy.state(job) != "aborted"


def test_doctor_names_a_broken_renderer_and_the_protections(start_server, tmp_path):
    program = copy_program(tmp_path)
    server = start_server(command=[program])
    (tmp_path / "src/renderer/ribbon-pdf-renderer").write_bytes(b"")
    report = subprocess.run([program, "doctor"], env=server.environment, capture_output=True,
                            text=True).stdout
    assert "ribbon-pdf-renderer" in report.partition("Problems:")[2]
    assert f"seccomp: {'not ' * SANITIZED}in force" in report
    assert re.search("^Landlock: (not )?in force", report, re.M)
