"""A computer that cannot decode HEIC says so, and does not blame the photo."""
import subprocess

from bench import samples
from harness.heic import iphone_heic, without_hevc_codec
from harness.program import PROGRAM


def test_a_missing_codec_is_named_with_its_package(tmp_path):
    (tmp_path / "photo.heic").write_bytes(iphone_heic(
        tmp_path, samples.scene((256, 384)), samples.icc_profile(samples.SRGB)))
    hide, package = without_hevc_codec()
    result = subprocess.run(
        [*hide, PROGRAM, "render", "--driver", "canon_selphy-cp10", "photo.heic", "--output",
         "job"],
        cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert result.returncode != 0
    assert package in result.stderr and "damaged" not in result.stderr
