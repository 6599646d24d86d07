"""embed.py OUTPUT FILE... - write the C++ that builds files into the program."""
import sys
from pathlib import Path


def literal(content: bytes) -> str:
    lines = (content[at:at + 32] for at in range(0, len(content), 32))
    return '""' + "".join('\n"' + "".join(f"\\{byte:o}" for byte in line) + '"' for line in lines)


def source(files: list[Path]) -> str:
    cases = "".join(
        f'if (name == "{file.name}") return {literal(file.read_bytes())}sv;\n' for file in files)
    return ('#pragma GCC diagnostic ignored "-Woverlength-strings"\n'
            '#include "core/assets.h"\n'
            "using namespace std::literals;\n"
            "std::string_view ribbon::asset(std::string_view name) {\n"
            f"{cases}return {{}};\n}}\n")


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(source([Path(name) for name in sys.argv[2:]]))
