"""Running the server once as root, in the service's state directory, does the service no harm."""
import os
import pwd
import shutil
import tempfile
from pathlib import Path

import pytest

from harness.documents import photo
from harness.program import PROGRAM, copy_program

SERVICE = pwd.getpwnam("nobody")


@pytest.fixture
def home():
    """A folder that the service's user can reach, which the build directory may not be."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        copy_program(folder)
        os.mkdir(f"{folder}/state")
        os.chown(f"{folder}/state", SERVICE.pw_uid, SERVICE.pw_gid)
        yield Path(folder)


def as_service(server, home):
    os.chown(server.runtime, SERVICE.pw_uid, SERVICE.pw_gid)
    server.command = ["setpriv", f"--reuid={SERVICE.pw_uid}", f"--regid={SERVICE.pw_gid}",
                      "--clear-groups", home / PROGRAM.name]
    return server.start()


def test_the_service_prints_what_root_took_even_after_a_kill(home, start_server):
    server = start_server(state_directory=home / "state")
    printer = server.add("canon_selphy-cp10")
    printer.do("Pause-Printer")
    job = printer.submit(photo(7))
    server.kill()
    shutil.rmtree(server.state / "simulators", ignore_errors=True)
    as_service(server, home)
    printer.do("Resume-Printer")
    printer.wait(job)
    assert printer.numbers() == [7] and "another user" not in server.log()


def test_root_leaves_nothing_of_its_own_and_gives_nothing_else_away(home, start_server):
    secret = home / "secret"
    secret.touch()
    (home / "state/soft").symlink_to(secret)
    (home / "state/folder").symlink_to(home)
    os.link(secret, home / "state/hard")
    server = start_server(state_directory=home / "state")
    server.add("canon_selphy-cp10").print(photo())
    server.stop()
    roots = {name for folder, folders, files in os.walk(server.state) for name in folders + files
             if os.lstat(f"{folder}/{name}").st_uid == 0}
    assert roots == {"soft", "folder", "hard"} and secret.stat().st_uid == 0


def test_a_record_that_root_owns_is_named_and_left_whole(home, start_server):
    server = start_server(state_directory=home / "state")
    printer = server.add("canon_selphy-cp10")
    printer.do("Pause-Printer")
    printer.submit(photo(1))
    printer.submit(photo(2))
    server.stop()
    roots = list(server.state.glob("queues/1/jobs/1.*"))
    for file in roots:
        os.chown(file, 0, 0)
    as_service(server, home)
    assert "1.json belongs to another user" in server.log()
    printer.do("Resume-Printer")
    printer.wait(2)
    server.stop()
    for file in roots:
        os.chown(file, SERVICE.pw_uid, SERVICE.pw_gid)
    server.start()
    printer.wait(1)
    assert printer.numbers() == [2, 1]
