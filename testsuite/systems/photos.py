"""photos.py documents|write|compare FOLDER - do two builds of the program print the same sheets?

documents makes one of each kind, write also keeps this build's sheets of them, and compare fails
unless this build's are the same within rounding.
"""
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from bench import samples
from harness.documents import pdf
from harness.sheets import differences, printed

DOT_MATRIX = "compuprint_3046-escpk"
CASES = [("camera.jpg", "canon_selphy-cp760"), ("camera.jpg", "canon_selphy-cp1300"),
         ("camera.jpg", "mitsubishi_cp-d80dw"), ("camera.jpg", DOT_MATRIX),
         ("wide-gamut.png", "canon_selphy-cp10"), ("phone.heic", "canon_selphy-cp10"),
         ("page.pdf", "canon_selphy-cp10"), ("invoice.txt", DOT_MATRIX)]


def make_documents(folder):
    folder.mkdir(exist_ok=True)
    samples.scene((3024, 4032)).save(folder / "camera.jpg", quality=90)
    samples.scene((601, 403)).save(folder / "wide-gamut.png",
                                   icc_profile=samples.icc_profile(samples.DISPLAY_P3))
    subprocess.run(["heif-enc", "-p", "preset=ultrafast", "-o", "phone.heic", "wide-gamut.png"],
                   cwd=folder, check=True)
    (folder / "page.pdf").write_bytes(pdf([samples.scene((60, 90))]))
    # Bytes above 127 are negative on x86 and not on ARM.
    (folder / "invoice.txt").write_text("Größe\tQuantità\t12 £\n╔══╗ é ÿ\n", encoding="utf-8")


def sheets(folder):
    for document, driver in CASES:
        with tempfile.TemporaryDirectory() as work:
            (sheet,) = printed(Path(work), folder / document, driver)
        yield folder / f"{document}-{driver}.png", (document, driver), sheet


def is_within_rounding(case, sheet, reference):
    most, mean = 4, 0.5
    if case[0].endswith(".txt"):
        most = 0
    elif case[1] == DOT_MATRIX:
        # One level's difference moves every later dot, so the tones of areas are compared.
        sheet, reference = sheet.reduce(128), reference.reduce(128)
    levels = differences(sheet, reference)
    print(f"{case[0]} on {case[1]}: at most {levels.max()} levels apart, {levels.mean():.3f} on "
          "average", flush=True)
    return levels.max() <= most and levels.mean() <= mean


def main(action, folder):
    if action == "compare":
        return all([is_within_rounding(case, sheet, Image.open(path))
                    for path, case, sheet in sheets(folder)])
    make_documents(folder)
    if action == "write":
        for path, _, sheet in sheets(folder):
            sheet.save(path, compress_level=1)
    return True


if __name__ == "__main__":
    sys.exit(0 if main(sys.argv[1], Path(sys.argv[2]).resolve()) else 1)
