"""Gutenprint's backend was proven on real printers, so here it checks our simulators."""
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from harness.documents import number_on, photo
from harness.program import render

BACKEND = Path("/usr/lib/cups/backend/gutenprint53+usb")
pytestmark = pytest.mark.skipif(not BACKEND.exists(), reason="needs printer-driver-gutenprint")


def backend(rig, *arguments, instance=0, **variables):
    # umockdev names a udev monitor's socket after its descriptor alone, so of two processes that
    # bind the same number at once, one fails. Each instance gets a number of its own.
    taken = " ".join(f"{3 + count}<&0" for count in range(instance))
    return subprocess.run(["sh", "-c", f'exec "$@" {taken}', "-", BACKEND, *arguments],
                          env={**os.environ, **rig.environment, **variables},
                          stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=90)


def test_it_prints_to_each_selphy_family(rig, tmp_path):
    models = ["es1", "es2", "es3", "es40", "cp10", "cp790", "cp1300"]
    (tmp_path / "photo.jpg").write_bytes(photo(0x48c))

    def print_on(model, device):
        render(device.driver, tmp_path / "photo.jpg", tmp_path / model)
        return backend(rig, "1", "user", "title", "1", "", tmp_path / model,
                       instance=models.index(model),
                       DEVICE_URI=f"gutenprint53+usb://canon-{model}/{model}")

    devices = [rig.plug(model, serial=model) for model in models]
    with ThreadPoolExecutor(len(models)) as pool:
        results = list(pool.map(print_on, models, devices))
    for device, result in zip(devices, results):
        assert result.returncode == 0, (device.name, result.stderr)
        assert [number_on(sheet) for sheet in device.wait_for_sheets(1)] == [0x48c]


def test_it_prints_to_a_cp760_unless_its_own_bug_stops_it(rig, tmp_path):
    device = rig.plug("cp760")
    (tmp_path / "photo.jpg").write_bytes(photo())
    render(device.driver, tmp_path / "photo.jpg", tmp_path / "job")
    result = backend(rig, tmp_path / "job", BACKEND="canonselphy")
    if "(01 vs 11)" in result.stderr:
        pytest.skip("this Gutenprint compares one nibble of the paper code with the whole code")
    assert len(device.wait_for_sheets(1)) == 1, result.stderr


def test_it_lists_the_d80_and_reads_its_status(rig):
    rig.plug("d80")
    assert "gutenprint53+usb://mitsubishi-d80dw/SN1" in backend(rig).stdout
    report = " ".join(backend(rig, "-s", BACKEND="mitsu70x").stderr.split())
    for fact in ("Model : CPD80D", "Mechanical Status: Idle", "Media Type: CK-D868 (6x8)",
                 "Prints Remaining: 400/400"):
        assert fact in report
