"""A server's renderer processes, and a machine that has room for only one of them."""
import subprocess
from pathlib import Path

from harness.program import PROGRAM, wait_for


def renderers_of(server):
    found = subprocess.run(["pgrep", "-P", str(server.process.pid)], capture_output=True).stdout
    return [int(pid) for pid in found.split()]


def stat_of(pid):
    """The fields of /proc/PID/stat from the state on, or none if the process has gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except (FileNotFoundError, ProcessLookupError):
        return []


def drawing(server):
    """The renderer that has been at work for a while."""
    def busy():
        return next((pid for pid in renderers_of(server)
                     if (stat := stat_of(pid)) and int(stat[11]) > 30), None)
    return wait_for(busy, "a renderer")


def claiming_512_mb(folder):
    """The command that runs the program on a machine which says that it is a small Raspberry Pi."""
    (folder / "meminfo").write_text("MemTotal: 430000 kB\n")
    return ["unshare", "--mount", "sh", "-c", 'mount --bind "$0" /proc/meminfo && exec "$@"',
            folder / "meminfo", PROGRAM]
