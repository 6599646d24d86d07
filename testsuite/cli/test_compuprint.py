"""The Compuprint through render and preview, beside other drivers and a bar code reader."""
import codecs
import os
import re
import struct
import subprocess

import numpy
import pytest
from PIL import Image

from bench import dot_matrix
from harness.program import preview, render, sample

ESCPK = "compuprint_3046-escpk"
SETS = [ESCPK, "compuprint_3046-ar", "compuprint_3046-oki"]
LETTER = "na_letter_8.5x11in"


def ghostscript(device, output, source, *options):
    subprocess.run([*dot_matrix.GHOSTSCRIPT, f"-sDEVICE={device}", *options,
                    f"-sOutputFile={output}", "-f", source], check=True, capture_output=True)
    return output


def pdf_of(postscript, folder, width=612, length=144):
    source = folder / "page.ps"
    source.write_text(f"<< /PageSize [{width} {length}] >> setpagedevice {postscript} showpage")
    return ghostscript("pdfwrite", folder / "page.pdf", source)


def sheets_of(driver, job, **settings):
    preview(driver, job, job.with_name("sheet.png"), **settings)
    return sorted(job.parent.glob("sheet*.png"))


def ink(picture):
    with Image.open(picture) as image:
        return numpy.asarray(image.convert("L")) < 128


def trimmed(dots):
    rows, columns = numpy.nonzero(dots)
    return dots[rows.min():rows.max() + 1, columns.min():columns.max() + 1]


def scanned(sheet):
    return subprocess.run(["zbarimg", "--quiet", "--nodbus", "--raw", sheet], capture_output=True,
                          text=True).stdout.split()


@pytest.fixture(scope="module")
def invoice(tmp_path_factory):
    pdf = tmp_path_factory.mktemp("invoice") / "invoice.pdf"
    dot_matrix.make_invoice(pdf)
    return pdf


def test_ghostscripts_lq850_job_is_drawn_dot_for_dot(invoice, tmp_path):
    job = ghostscript("lq850", tmp_path / "job.prn", invoice, "-r180")
    [sheet] = sheets_of(ESCPK, job, mode="lenient", dots="exact")
    wanted = ink(ghostscript("pbmraw", tmp_path / "page.pbm", invoice, "-r180"))
    assert numpy.array_equal(trimmed(ink(sheet))[::2, ::2], trimmed(wanted))
    assert "out of range" in preview(ESCPK, job, tmp_path / "strict.png", check=False).stderr


def test_cupss_rastertoepson_job_is_drawn_dot_for_dot(invoice, tmp_path):
    subprocess.run(["ppdc", "-l", "en", "-d", tmp_path, "/usr/share/cups/drv/sample.drv"],
                   check=True)
    raster = ghostscript("cups", tmp_path / "page.ras", invoice, "-r180", "-g1440x1890",
                         "-dcupsColorSpace=3",
                         "-dcupsBitsPerColor=1", "-dcupsRowCount=24")
    # An uncompressed raster: its mark, a header of 1796 bytes, then a bit for each dot. As in CUPS,
    # it holds the 8 x 10.5 in within the margins, and its header names the whole Letter page.
    data = bytearray(raster.read_bytes())
    struct.pack_into("=II", data, 4 + 352, 612, 792)
    raster.write_bytes(data)
    job = tmp_path / "job.prn"
    job.write_bytes(subprocess.run(
        ["/usr/lib/cups/filter/rastertoepson", "1", "user", "title", "1", "", raster], check=True,
        capture_output=True, env={**os.environ, "PPD": str(tmp_path / "epson24.ppd")}).stdout)
    [sheet] = sheets_of(ESCPK, job, mode="lenient", dots="exact")
    wanted = numpy.unpackbits(numpy.frombuffer(data, "u1", offset=1800)).reshape(1890, 1440)
    assert numpy.array_equal(trimmed(ink(sheet))[::2, ::2], trimmed(wanted))


@pytest.mark.parametrize("source", ["generated", "sample"])
def test_an_invoice_costs_no_more_than_ghostscripts(source, invoice, tmp_path):
    pdf = invoice if source == "generated" else sample("invoice.pdf")
    costs = dot_matrix.compare(pdf, LETTER, tmp_path, runs=1)
    assert dot_matrix.meets_target(*costs), costs


def test_polish_letters_cost_no_pass_of_the_head(tmp_path):
    (drawn, polish), (plain, twin) = dot_matrix.compare_letters(tmp_path)
    assert drawn > plain and polish == twin == 22


@pytest.mark.parametrize("value, tenths", [("2.5mm", 25), ("-0,3 cm", -30), ("0.1in", 25)])
def test_an_offset_takes_a_unit(value, tenths, tmp_path):
    (tmp_path / "note.txt").write_text("    Note\n")
    jobs = []
    for offset in (value, tenths, 0):
        render(ESCPK, tmp_path / "note.txt", tmp_path / "job.prn", offset_x=offset)
        jobs.append((tmp_path / "job.prn").read_bytes())
    assert jobs[0] == jobs[1] != jobs[2]


def ean13_modules(number):
    """For a number that starts with 4, which fixes the pattern of its left half."""
    odd = ["0001101", "0011001", "0010011", "0111101", "0100011",
           "0110001", "0101111", "0111011", "0110111", "0001011"]
    right = [code.translate(str.maketrans("01", "10")) for code in odd]
    left = [odd[int(digit)] if parity == "O" else right[int(digit)][::-1]
            for digit, parity in zip(number[1:7], "OEOOEE")]
    return "101" + "".join(left) + "01010" + "".join(right[int(n)] for n in number[7:]) + "101"


@pytest.mark.parametrize("driver, quality", [(ESCPK, "normal"), (ESCPK, "high"),
                                             (SETS[2], "normal")])
def test_bar_codes_in_a_pdf_scan_wherever_they_fall_between_the_dots(driver, quality, tmp_path):
    numbers = ["4006381333931", "4012345678901", "4104420033849", "4999999999999"]
    module = 0.33 * 72 / 25.4  # The standard size, 2.34 dots at 180 dpi.
    bars = []
    for place, number in enumerate(numbers):
        left = 40 + 140.1 * place
        bars.append(f"/Helvetica 10 selectfont {left} 28 moveto ({number}) show")
        bars += [f"{left + bar.start() * module} 40 {len(bar[0]) * module} 60 rectfill"
                 for bar in re.finditer("1+", ean13_modules(number))]
    job = tmp_path / "job.prn"
    render(driver, pdf_of(" ".join(bars), tmp_path), job, media="custom_label_8.5x2in",
           print_quality=quality)
    [sheet] = sheets_of(driver, job)
    assert sorted(scanned(sheet)) == numbers


def test_the_simulator_draws_the_printers_own_bar_codes(tmp_path):
    def bar_code(symbology, data, flags=1):
        return (b"\x1b(B" + struct.pack("<HBBbHB", 6 + len(data), symbology, 3, 0, 60, flags)
                + data + b"\r\x1bJ\x78")

    job = tmp_path / "job.prn"
    job.write_bytes(b"\x1bC\0\5\x1bl\5" + bar_code(0, b"400638133393") + bar_code(1, b"9638507")
                    + bar_code(2, b"12345678", 0) + bar_code(3, b"03600029145")
                    + bar_code(5, b"INV-42", 0) + bar_code(6, b"BNo.\x1c2024")
                    + bar_code(7, b"12345"))
    [sheet] = sheets_of(ESCPK, job)
    assert sorted(scanned(sheet)) == ["0036000291452", "12345678", "4006381333931", "96385074",
                                      "INV-42", "No.2024"]


@pytest.mark.parametrize("driver, media, width", [
    (ESCPK, "iso_a4_210x297mm", 595.28),
    (ESCPK, "custom_9.5x5.5in_9.5x5.5in", 684),
    ("compuprint_3056-oki", "custom_9.5x5.5in_9.5x5.5in", 684),
])
def test_a_pdf_prints_at_its_true_place_plus_the_offsets(driver, media, width, tmp_path):
    length = 841.89 if "a4" in media else 396
    pdf = pdf_of(f"144 {length - 108} 72 36 rectfill", tmp_path, width, length)
    job = tmp_path / "job.prn"
    render(driver, pdf, job, media=media, offset_x=127, offset_y=-127)
    [sheet] = sheets_of(driver, job, media=media)
    rows, columns = numpy.nonzero(ink(sheet))
    edges = [columns.min(), columns.max(), rows.min(), rows.max()]
    assert edges == pytest.approx([360 * inches for inches in (2.5, 3.5, 0.5, 1)], abs=3)


def test_text_prints_the_same_however_it_was_saved(tmp_path):
    text = "Müller & Söhne\n\tCafé\t12,50 €\n\fPage two\n"
    jobs = set()
    for saved in [text.encode(), text.encode("utf-8-sig"), text.encode("utf-16"),
                  codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
                  text.encode("cp1252") + b"\x1a\0\0\0",
                  text.replace("\n", "\r\n").encode(), text.replace("\n", "\r").encode(),
                  text.replace("é", "e\u0301").encode()]:
        (tmp_path / "letter.txt").write_bytes(saved)
        result = render(ESCPK, tmp_path / "letter.txt", tmp_path / "job.prn")
        assert result.stderr == ""
        jobs.add((tmp_path / "job.prn").read_bytes())
    [job] = jobs
    assert b"M\x81ller & S\x94hne\r" in job and b"        Caf\x82    12,50 \x1b*" in job
    assert len(sheets_of(ESCPK, tmp_path / "job.prn")) == 2


@pytest.mark.parametrize("options", [{"document_format": "text/plain;charset=ibm866"},
                                     {"text_encoding": "cp866"}, {}])
def test_an_encoding_is_named_or_its_guess_is_noted(options, tmp_path):
    (tmp_path / "note.txt").write_bytes("Счёт на оплату".encode("cp866"))
    result = render(ESCPK, tmp_path / "note.txt", tmp_path / "job.prn",
                    missing_characters="respell", **options)
    assert ("set text-encoding" in result.stderr) == (not options)
    assert (b"t na oplatu\r" in (tmp_path / "job.prn").read_bytes()) == bool(options)


@pytest.mark.parametrize("quality", ["normal", "high"])
def test_light_and_coloured_text_in_a_pdf_prints_as_black_text_does(quality, tmp_path):
    jobs = set()
    for colour in ["0 setgray", "0.67 setgray", "1 0.6 0 setrgbcolor"]:
        pdf = pdf_of(f"{colour} /Times-Roman 9 selectfont 72 72 moveto (Due 1,368.90) show",
                     tmp_path)
        render(ESCPK, pdf, tmp_path / "job.prn", media="custom_label_8.5x2in",
               print_quality=quality)
        jobs.add((tmp_path / "job.prn").read_bytes())
    assert len(jobs) == 1


@pytest.mark.parametrize("driver", SETS)
def test_a_raw_job_passes_unchanged_and_shows_though_it_ends_in_mid_form(driver, tmp_path):
    raw = tmp_path / "ledger.prn"
    raw.write_bytes(b"LEDGER\r\n\x1bE1000.00\r\n")
    job = tmp_path / "job.prn"
    render(driver, raw, job, document_format="application/vnd.ribbon-printer-app.raw")
    assert job.read_bytes().endswith(raw.read_bytes())
    [sheet] = sheets_of(driver, job)
    assert ink(sheet)[:120].any() and not ink(sheet)[120:].any()


@pytest.mark.parametrize("driver, name, value", [
    (ESCPK, "form-length", "12"), (SETS[1], "cpi", "17"), (SETS[2], "printer-resolution", "360dpi"),
    (ESCPK, "media", "custom_15x11in_15x11in"), (ESCPK, "text-margin-left", "80"),
    (ESCPK, "text-encoding", "klingon"), (ESCPK, "offset-x", "2.5"), (ESCPK, "offset-y", "6cm"),
])
def test_what_the_printer_cannot_do_is_refused_by_name(driver, name, value, tmp_path):
    (tmp_path / "note.txt").write_text("Note\n")
    result = render(driver, tmp_path / "note.txt", tmp_path / "job.prn", False, **{name: value})
    assert result.returncode != 0 and name.removesuffix("-left") in result.stderr
    assert not (tmp_path / "job.prn").exists()
