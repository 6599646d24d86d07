"""A copy of the installed PAPPL that calls its own functions directly, as Ubuntu's does."""
import re
import struct
import subprocess
from pathlib import Path

from harness.program import PROGRAM

DT_FLAGS, DF_SYMBOLIC = 30, 2


def symbolic_pappl(folder):
    """Writes it into the folder, and returns the environment in which the program uses it."""
    libraries = subprocess.check_output(["ldd", PROGRAM], text=True)
    library = Path(re.search(r"libpappl\S* => (\S+)", libraries)[1])
    dynamic = subprocess.run(["readelf", "-d", library], capture_output=True, text=True).stdout
    code = bytearray(library.read_bytes())
    entry = struct.Struct("ll")
    at = int(re.search(r"at offset (0x\w+)", dynamic)[1], 16)
    while (found := entry.unpack_from(code, at))[0] not in (DT_FLAGS, 0):
        at += entry.size
    entry.pack_into(code, at, DT_FLAGS, found[1] | DF_SYMBOLIC)
    (folder / library.name).write_bytes(code)
    return {"LD_LIBRARY_PATH": str(folder)}
