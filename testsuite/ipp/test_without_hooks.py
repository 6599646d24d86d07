"""With a PAPPL that cannot be hooked, the server says so and prints through PAPPL's own jobs."""
import re
import struct
import subprocess
from pathlib import Path

import pytest

from harness import documents
from harness.documents import numbered
from harness.program import PROGRAM

DT_FLAGS, DF_SYMBOLIC = 30, 2


@pytest.fixture
def unhookable(tmp_path, start_server):
    """A server on a copy of the installed PAPPL that is marked as -Bsymbolic would mark it."""
    libraries = subprocess.run(["ldd", PROGRAM], capture_output=True, text=True).stdout
    library = Path(re.search(r"libpappl\S* => (\S+)", libraries)[1])
    dynamic = subprocess.run(["readelf", "-d", library], capture_output=True, text=True).stdout
    code = bytearray(library.read_bytes())
    entry = struct.Struct("ll")
    at = int(re.search(r"at offset (0x\w+)", dynamic)[1], 16)
    while (found := entry.unpack_from(code, at))[0] not in (DT_FLAGS, 0):
        at += entry.size
    entry.pack_into(code, at, DT_FLAGS, found[1] | DF_SYMBOLIC)
    (tmp_path / library.name).write_bytes(code)
    return start_server(environment={"LD_LIBRARY_PATH": str(tmp_path)})


def test_the_server_notices_says_so_and_streams(unhookable):
    assert "raster jobs are streamed" in unhookable.log()
    printer = unhookable.add("canon_selphy-cp10")
    raster = documents.pwg_raster([numbered(1), numbered(2)])
    printer.print(raster, "image/pwg-raster", copies=2)
    printer.send(raster[:-100], "image/pwg-raster")
    printer.wait(2, "aborted")

    printer.fault("paper-out")
    job = printer.submit(documents.photo(3), "image/jpeg")
    printer.wait_for_reason("media-empty")
    printer.fault(None)
    printer.wait(job)
    assert printer.numbers() == [1, 2, 1, 2, 3]

    unhookable.stop()
    assert unhookable.start().cli("printers").stdout == "printer\n"
    unhookable.cli("delete", "-d", "printer")
    unhookable.stop()
    assert unhookable.start().cli("printers").stdout == ""


def test_the_installed_pappl_can_be_hooked(server):
    assert "streamed" not in server.log()
