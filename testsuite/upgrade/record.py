"""Records the state directory of a release, and what that release does with it after the kill.

Usage, as root, with the release's program and usb-rig built in BUILD:

    RIBBON_BUILD=BUILD PYTHONPATH=testsuite python3 -m upgrade.record NAME [--no-pool]

A recording is never made again or edited: it stands for what users have on their disks.
"""
import argparse
import json
import shutil
import tempfile
from contextlib import closing
from pathlib import Path

from harness import network
from harness.server import Server
from upgrade.scene import Scene, inventory
from usb.devices import Rig

# The TLS key, which names the machine, and a megabyte of padding. A server makes both afresh.
LEFT_OUT = shutil.ignore_patterns("ssl", ".cups", "reserve")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("name")
    parser.add_argument("--no-pool", action="store_true", help="for a release that has no pools")
    arguments = parser.parse_args()
    recording = Path(__file__).parent / "releases" / arguments.name
    network.isolate()
    Path("/proc/sys/net/unix/max_dgram_qlen").write_text("1000")  # As the rig fixture does.
    with tempfile.TemporaryDirectory() as name, closing(Rig(Path(name))) as rig, \
            closing(Server(Path(name), rig.environment)) as server:
        scene = Scene(rig, with_pool=not arguments.no_pool)
        scene.play(server.start())
        shutil.copytree(server.state, recording / "state", ignore=LEFT_OUT)
        outcome = {"inventory": inventory(server.start()), "trays": scene.finish(server)}
    (recording / "outcome.json").write_text(json.dumps(outcome, indent=1) + "\n")


if __name__ == "__main__":
    main()
