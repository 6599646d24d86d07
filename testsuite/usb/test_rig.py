"""The rig itself."""
from pathlib import Path


def test_the_rig_is_no_client_of_its_own_testbed(rig):
    """On a busy machine it would deadlock: rig_mutex() in rig/attachment.h says how."""
    rig.plug("cp10")
    sockets = Path(f"/proc/{rig.process.pid}/net/unix").read_text().splitlines()
    flags = [line.split()[3] for line in sockets if line.endswith("/ioctl/_default")]
    listening = "00010000"
    assert flags == [listening]
