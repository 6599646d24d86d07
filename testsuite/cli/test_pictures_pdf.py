"""A PDF is drawn for paper, says which fonts it lacks, and opens with its password."""
import shutil
import subprocess

import pytest

from harness import documents, program
from harness.documents import pdf_stream, written_pdf
from harness.sheets import CARD, printed

CARD_POINTS = (153, 244)


def square(place):
    return f"{10 + 20 * place} 112 15 20"


def test_what_is_meant_for_paper_prints_and_what_is_meant_for_the_screen_does_not(tmp_path):
    def annotation(place, entries):
        return f"<<{entries}/Rect[{10 + 20 * place} 112 {25 + 20 * place} 132]>>"

    def layer(state):
        return f"<</Type/OCG/Name(n)/Usage<</Print<</PrintState/{state}>>>>>>"

    black = "/AP<</N 3 0 R>>"
    pdf = written_pdf(
        [f"/OC /P BDC {square(0)} re f EMC /OC /S BDC {square(1)} re f EMC"], CARD_POINTS,
        objects=[pdf_stream("0 0 1 1 re f", "/Subtype/Form/BBox[0 0 1 1]"), layer("ON"),
                 layer("OFF"), annotation(2, "/Subtype/Widget/FT/Btn/Ff 65536/T(b)" + black),
                 annotation(3, "/Subtype/Widget/FT/Tx/F 4/T(t)" + black)],
        catalog="/AcroForm<</Fields[6 0 R 7 0 R]>>/OCProperties<</OCGs[4 0 R 5 0 R]/D<</OFF[4 0 R]"
                "/AS[<</Event/Print/OCGs[4 0 R 5 0 R]/Category[/Print]>>]>>>>",
        page="/Resources<</Properties<</P 4 0 R/S 5 0 R>>>>/Annots[6 0 R 7 0 R"
             + annotation(4, "/Subtype/Stamp/F 36" + black)
             + annotation(5, "/Subtype/Link/F 4/Border[0 0 3]/C[0 0 0]") + "]")
    (sheet,) = printed(tmp_path, pdf)
    scale = 300 / 72
    left = (sheet.width - CARD_POINTS[0] * scale) / 2
    inked = [sheet.convert("L").crop((round(left + (10 + 20 * place) * scale), 460,
                                      round(left + (25 + 20 * place) * scale), 580))
             .getextrema()[0] < 128 for place in range(6)]
    assert inked == [True, False, False, True, True, False]


@pytest.mark.parametrize("text, missing", [
    ("/C 18 Tf <53d17968>", True), ("3 Tr /C 18 Tf <53d17968>", False),
    ("/H 18 Tf (Caf\\351 12.50)", False)], ids=["Chinese", "invisible", "Helvetica"])
def test_characters_without_a_font_are_reported_with_the_package(
        tmp_path, monkeypatch, text, missing):
    (tmp_path / "fonts.conf").write_text(
        "<fontconfig><dir>/usr/share/fonts/truetype/dejavu</dir>"
        "<cachedir>/var/cache/fontconfig</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    (tmp_path / "text.pdf").write_bytes(written_pdf(
        ["", f"BT 20 100 Td {text} Tj ET"], CARD_POINTS,
        page="/Resources<</Font<</H 3 0 R/C 4 0 R>>>>",
        objects=["<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
                 "<</Type/Font/Subtype/Type0/BaseFont/STSong-Light/Encoding/UniGB-UCS2-H"
                 "/DescendantFonts[<</Type/Font/Subtype/CIDFontType0/BaseFont/STSong-Light"
                 "/CIDSystemInfo<</Registry(Adobe)/Ordering(GB1)/Supplement 2>>>>]>>"]))
    note = program.render(CARD, tmp_path / "text.pdf", tmp_path / "job").stderr
    assert ("STSong-Light" in note and "fonts-noto-cjk" in note) if missing else note == ""


def test_an_encrypted_pdf_prints_only_with_its_password(tmp_path):
    (tmp_path / "plain.pdf").write_bytes(documents.pdf([documents.numbered(7)]))
    subprocess.run(["gs", "-q", "-sDEVICE=pdfwrite", "-sOwnerPassword=owner", "-dEncryptionR=3",
                    "-dKeyLength=128", "-dUserPassword=(s\\351same)", "-o", "locked.pdf",
                    "plain.pdf"],
                   cwd=tmp_path, check=True)
    locked, password = tmp_path / "locked.pdf", tmp_path / "password"
    assert "Give its password" in program.render(CARD, locked, tmp_path / "job", False).stderr
    password.write_text("barley\n")
    refusal = program.render(CARD, locked, tmp_path / "job", False,
                             document_password_file=password).stderr
    assert "password is wrong" in refusal and "barley" not in refusal
    password.write_text("sésame\n", encoding="utf-8")
    for document in (locked, tmp_path / "plain.pdf"):
        (sheet,) = printed(tmp_path, document, document_password_file=password)
        assert sheet.getpixel((330, 520)) == pytest.approx(documents.colour_of(7), abs=4)


def test_a_font_in_a_folder_of_the_owners_choice_is_read(tmp_path, monkeypatch):
    (tmp_path / "fonts").mkdir()
    shutil.copy("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", tmp_path / "fonts")
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><dir>{tmp_path}/fonts</dir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    (tmp_path / "text.pdf").write_bytes(written_pdf(
        ["BT 20 100 Td /F 18 Tf (Total) Tj ET"], CARD_POINTS,
        page="/Resources<</Font<</F 3 0 R>>>>",
        objects=["<</Type/Font/Subtype/TrueType/BaseFont/DejaVuSans/Encoding/WinAnsiEncoding>>"]))
    assert program.render(CARD, tmp_path / "text.pdf", tmp_path / "job").stderr == ""
