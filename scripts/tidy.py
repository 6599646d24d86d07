"""tidy.py BUILD FILE... - run clang-tidy on the compiled units that hold those files.

Its time goes on the standard headers, once for each unit. So the units of a group are checked as
one, which takes a third as long.
"""
import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# The longest come first. A unit that matches none, such as a program with a main(), stands alone.
LIBRARY = r"(.*/)?[^/]*\.a\.p/"
# Nothing here includes libcups, whose header clashes with the kernel's for TCP.
ENGINE = r"src/(core|document|imaging|transport)/|drivers/"
GROUPS = {"unit-tests": r"testsuite/unit/",
          "service": rf"(?!{ENGINE})(src|simulators)/{LIBRARY}",
          "engine": rf"({ENGINE}){LIBRARY}"}


def check(folder: Path, name: str, units: list[dict[str, str]]) -> bool:
    source = folder / f"{name}.cpp"
    source.write_text("".join(f'#include "../{unit["file"]}"\n' for unit in units))
    flags = dict.fromkeys(word for unit in units for word in shlex.split(unit["command"])
                          if word.startswith(("-I", "-isystem", "-D", "-std=")))
    result = subprocess.run(
        ["clang-tidy-19", "--quiet", f"--config-file={Path('.clang-tidy').resolve()}", source,
         "--", *flags],
        cwd=folder.parent, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    print(re.sub(r"\d+ warnings? generated.\n", "", result.stdout), end="", flush=True)
    return result.returncode == 0


def main(build: Path, files: list[str]) -> int:
    groups: dict[str, list[dict[str, str]]] = defaultdict(list, {name: [] for name in GROUPS})
    unchecked = set(files)
    for unit in json.loads((build / "compile_commands.json").read_text()):
        source = build / unit["file"]
        held = [os.path.relpath(source), *re.findall(r"/\.\./(\S+)>", source.read_text())]
        if unchecked.intersection(held):
            unchecked.difference_update(held)
            names = [name for name, paths in GROUPS.items() if re.match(paths, unit["file"])]
            groups[names[0] if names else Path(unit["file"]).stem].append(unit)
    for file in sorted(unchecked):
        print(f"{file} is not part of the build in {build}, so it cannot be checked")
    folder = build / "tidy"
    folder.mkdir(exist_ok=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        checks = [pool.submit(check, folder, *group) for group in groups.items() if group[1]]
    return 0 if all(each.result() for each in checks) and not unchecked else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))
