"""The program under test, and the optional sample files."""
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("RIBBON_BUILD", "build")
PROGRAM = BUILD / "ribbon-printer-app"
SANITIZED = "ASAN_OPTIONS" in os.environ or "TSAN_OPTIONS" in os.environ
SAMPLES = Path(os.environ.get("RIBBON_SAMPLES", ROOT.parent / "shared" / "samples"))


def sample(name):
    """A third party's file that the repository does not carry. Without it the test is skipped."""
    if not (SAMPLES / name).exists():
        pytest.skip(f"no sample {name}: set RIBBON_SAMPLES")
    return SAMPLES / name


def copy_program(folder):
    """With its parts, for a user to whom the build directory may be closed."""
    for part in (PROGRAM, *BUILD.glob("src/*/ribbon-*")):
        if part.is_file():
            copy = folder / part.relative_to(BUILD)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(part, copy)
    return Path(folder, PROGRAM.name)


def preloading(library):
    """A value for LD_PRELOAD. GCC's address sanitizer insists on coming first."""
    libraries = subprocess.run(["ldd", PROGRAM], capture_output=True, text=True).stdout
    return " ".join([*re.findall(r"/\S*libasan\.so\S*", libraries), str(library)])


def run(*arguments, check=True, timeout=120, **keywords):
    """Runs the program. Unless check is false, it must succeed."""
    if "input" not in keywords:
        keywords.setdefault("stdin", subprocess.DEVNULL)
    environment = keywords.get("env") or os.environ
    if "ASAN_OPTIONS" in environment:
        # Only the slow unwinder can tell PAPPL's leaks from ours, and a server could not afford it.
        keywords["env"] = {**environment,
                           "ASAN_OPTIONS": environment["ASAN_OPTIONS"] + ":fast_unwind_on_malloc=0"}
    result = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True,
                            errors="replace", timeout=timeout, **keywords)
    assert not check or result.returncode == 0, result.stderr
    return result


def flags(options):
    """{"print_quality": "high"} as ["-o", "print-quality=high"]."""
    return [word for name, value in options.items()
            for word in ("-o", f"{name.replace('_', '-')}={value}")]


def render(driver, document, output, check=True, **options):
    return run("render", "--driver", driver, *flags(options), document, "--output", output,
               check=check)


def preview(driver, job, output, check=True, **settings):
    return run("preview", "--driver", driver, *flags(settings), job, "--output", output,
               check=check)


def wait_for(condition, what="the condition", timeout=60):
    """Returns the condition's first true value. The timeout only ends a test that has failed."""
    deadline = time.monotonic() + timeout
    pause = 0.01
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause)
        pause = min(0.1, pause * 1.5)
    return value
