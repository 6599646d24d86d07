"""Each release's state directory, as a kill in mid-sheet left it, opens and goes on printing."""
import json
import shutil
import sys
from collections import Counter
from pathlib import Path

import pytest

from harness.web import with_password
from upgrade.scene import Scene, inventory

RELEASES = sorted((Path(__file__).parent / "releases").iterdir())


def only_as_in(expected, found):
    """`found` without the keys that `expected` lacks: a later release may say more."""
    if isinstance(expected, dict):
        return {key: only_as_in(value, found.get(key)) for key, value in expected.items()}
    if isinstance(expected, list) and len(expected) == len(found):
        return [*map(only_as_in, expected, found)]
    return found


@pytest.mark.skipif(sys.maxsize < 2**32, reason="these notes have the keys of a 64-bit machine")
@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_release_s_state_opens_whole_and_prints_as_it_would_have(
        release, rig, serve, guest, tmp_path):
    outcome = json.loads((release / "outcome.json").read_text())
    scene = Scene(rig, with_pool="party" in outcome["trays"])
    scene.play(serve())

    server = serve(state_directory=shutil.copytree(release / "state", tmp_path / "stored"))
    found = inventory(server)
    assert found["queues"].keys() == outcome["inventory"]["queues"].keys()
    assert only_as_in(outcome["inventory"], found) == outcome["inventory"]
    for client, status in ((with_password(guest, "wrong horse"), "http-401"),
                           (with_password(guest), "ok")):
        assert server.printer("d80").seen_by(client).request("Pause-Printer").status == status

    # Whatever the first start has converted must outlast another kill.
    server.kill()
    trays = scene.finish(server.start())
    for name, then in outcome["trays"].items():
        assert [*dict.fromkeys(trays[name])] == [*dict.fromkeys(then)], f"{name}: lost or reordered"
        assert not Counter(trays[name]) - Counter(then), f"{name}: repeated"
        assert name != "selphy" or trays[name].count(5) == 2, "a copy is lost"
    assert not list(server.state.rglob("*.damaged"))
