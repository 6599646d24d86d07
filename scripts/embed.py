"""embed.py OUTPUT DEPFILE PATH... - write the C++ that builds files into the program.

A file is known by its name, and a folder's files by their paths within it. DEPFILE tells the build
what was read, so that a file that is added to a folder needs no entry in a list.
"""
import sys
from pathlib import Path

# Not what editors leave behind.
SUFFIXES = {".css", ".html", ".js", ".json", ".png"}

SOURCE = """\
#pragma GCC diagnostic ignored "-Woverlength-strings"
#include "core/assets.h"
using namespace std::literals;
namespace {
constexpr struct { std::string_view name, content; } files[] = {
%s};
}
std::string_view ribbon::asset(std::string_view name) {
  for (const auto& file : files) if (file.name == name) return file.content;
  return {};
}
std::vector<std::string_view> ribbon::assets_in(std::string_view folder) {
  std::vector<std::string_view> names;
  for (const auto& file : files) if (file.name.starts_with(folder)) names.push_back(file.name);
  return names;
}
"""


def literal(content: bytes) -> str:
    lines = (content[at:at + 32] for at in range(0, len(content), 32))
    return '""' + "".join('\n"' + "".join(f"\\{byte:o}" for byte in line) + '"' for line in lines)


def named_files(path: Path) -> dict[str, Path]:
    if not path.is_dir():
        return {path.name: path}
    return {str(file.relative_to(path)): file for file in path.rglob("[!.]*")
            if file.suffix in SUFFIXES}


def main(output: Path, depfile: Path, *paths: Path) -> None:
    files = {name: file for path in paths for name, file in named_files(path).items()}
    output.write_text(SOURCE % "".join(
        f'{{"{name}", {literal(file.read_bytes())}sv}},\n' for name, file in sorted(files.items())))
    folders = [folder for path in paths for folder in path.glob("**/")]
    read = " ".join(str(path).replace(" ", "\\ ") for path in [*folders, *files.values()])
    depfile.write_text(f"{output}: {read}\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
