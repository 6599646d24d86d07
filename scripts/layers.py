"""layers.py FILE... - check that each C++ file includes only the layers below its own.

Run it from the top of the tree. docs/architecture.md says what each layer is for.
"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Lowest first. A layer may include itself and those before it. A star stands for a printer family,
# and one family never includes another.
LAYERS = [
    "src/core", "src/storage", "src/http", "src/box",
    "src/document", "src/imaging", "src/renderer", "src/transport",
    "drivers/common", "drivers/*", "drivers",
    "simulators/common", "simulators/*", "simulators",
    "src/print", "src/album", "src/queue",
    "src/access", "src/ipp", "src/dns_sd", "src/pappl",
    "src/legacy", "src/web", "src/server", "src/cli", "src",
]
# These may include less than the order allows. A simulator shares nothing with its driver, so that
# one mistake cannot pass both.
RESTRICTED = {"src/http": ["src/core"], "simulators": ["src/core"]}
PAPPL_USERS = ["src/pappl", "src/server"]
TREES = ("src", "drivers", "simulators")


def folder_of(path: Path) -> str:
    """Such as src/queue for src/queue/jobs/job.h."""
    return "/".join(path.parent.parts[:2])


def layer_of(folder: str) -> str | None:
    family = folder.partition("/")[0] + "/*"
    return next((name for name in (folder, family) if name in LAYERS), None)


def may_include(folder: str, other: str) -> bool:
    layer, other_layer = layer_of(folder), layer_of(other)
    if layer is None or other_layer is None:
        return False
    for scope, allowed in RESTRICTED.items():
        if Path(folder).is_relative_to(scope) and not Path(other).is_relative_to(scope):
            return other in allowed
    return folder == other or LAYERS.index(other_layer) < LAYERS.index(layer)


def find_header(name: str, source: Path) -> Path | None:
    """Where the compiler finds it, if it is in this tree."""
    for base in (source.parent, Path("src"), Path()):
        if (base / name).is_file():
            return (base / name).resolve().relative_to(Path.cwd())
    return None


def violations(source: Path) -> Iterator[str]:
    folder = folder_of(source)
    if layer_of(folder) is None:
        yield f"{source}: {folder} is not a layer: add it to LAYERS in scripts/layers.py"
        return
    for number, line in enumerate(source.read_text().splitlines(), 1):
        if not (include := re.match(r'\s*#\s*include\s*["<](.*?)[">]', line)):
            continue
        if header := find_header(include[1], source):
            if not may_include(folder, folder_of(header)):
                yield f"{source}:{number}: {folder} may not include {header}"
        elif include[1].startswith("pappl/") and folder not in PAPPL_USERS:
            yield f"{source}:{number}: only {' and '.join(PAPPL_USERS)} may include PAPPL"


def main(files: list[str]) -> int:
    found = [line for source in map(Path, files) if source.parts[0] in TREES
             for line in violations(source)]
    for line in found:
        print(line)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
