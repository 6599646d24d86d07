"""Lint's check of the layers, on small trees of its own."""
import subprocess
import sys

import pytest

from harness.program import ROOT


def check(tree, source, include, header=None):
    for name in filter(None, (source, header)):
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        (tree / name).write_text(f"// A comment.\n#include {include}\n")
    return subprocess.run([sys.executable, ROOT / "scripts/layers.py", source], cwd=tree,
                          capture_output=True, text=True)


@pytest.mark.parametrize("source, header, allowed", [
    ("src/queue/jobs/a.cpp", "src/print/b.h", True),
    ("src/queue/jobs/a.cpp", "src/queue/intake/b.h", True),
    ("src/print/a.h", "src/queue/jobs/b.h", False),
    ("src/server/a.cpp", "src/web/b.h", True),
    ("src/web/guest/a.cpp", "src/server/b.h", False),
    ("src/main.cpp", "src/cli/b.h", True),
    ("src/http/a.cpp", "src/core/b.h", True),
    ("src/http/a.cpp", "src/storage/b.h", False),
    ("drivers/selphy/a.cpp", "drivers/common/b.h", True),
    ("drivers/a.cpp", "drivers/selphy/b.h", True),
    ("drivers/common/a.cpp", "drivers/selphy/b.h", False),
    ("drivers/selphy/a.cpp", "drivers/mitsubishi/b.h", False),
    ("drivers/selphy/a.cpp", "simulators/selphy/b.h", False),
    ("simulators/selphy/a.cpp", "simulators/common/b.h", True),
    ("simulators/selphy/a.cpp", "drivers/selphy/b.h", False),
    ("src/cli/a.cpp", "testsuite/unit/b.h", False),
])
def test_a_file_includes_only_lower_layers(tmp_path, source, header, allowed):
    result = check(tmp_path, source, f'"{header.removeprefix("src/")}"', header)
    assert result.returncode == (0 if allowed else 1) and result.stderr == ""
    assert allowed or (f"{source}:2:" in result.stdout and header in result.stdout)


@pytest.mark.parametrize("include", ['"../web/b.h"', "<web/b.h>", '"src/web/b.h"'])
def test_another_spelling_of_the_path_does_not_get_past(tmp_path, include):
    assert "may not include" in check(tmp_path, "src/core/a.cpp", include, "src/web/b.h").stdout


def test_pappl_stays_in_its_folder(tmp_path):
    assert check(tmp_path, "src/pappl/a.cpp", "<pappl/pappl.h>").returncode == 0
    assert check(tmp_path, "src/web/a.cpp", "<pappl/pappl.h>").returncode == 1


def test_a_new_folder_must_be_given_its_place(tmp_path):
    assert "src/tools is not a layer" in check(tmp_path, "src/tools/a.cpp", "<string>").stdout
