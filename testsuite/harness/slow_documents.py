"""Small PDF files that take a renderer a very long time."""
import struct

from harness.documents import pdf_stream, written_pdf

ENDLESS = 10 ** 12


def slow_pdf(triangles=ENDLESS, blank_pages=0):
    """Its last page has that many triangles, drawn by forms that each call the one before."""
    def form(content, resources=""):
        return pdf_stream(content, f"/Subtype/Form/BBox[0 0 288 432]{resources}")
    depth = len(str(triangles)) - 2
    forms = [form("0.5 g 0 0 m 288 432 l 0 432 l f")]
    for number in range(3, 3 + depth):
        forms.append(form("/X Do " * 10, f"/Resources<</XObject<</X {number} 0 R>>>>"))
    return written_pdf([""] * blank_pages + ["/X Do " * (triangles // 10 ** depth)],
                       page=f"/Resources<</XObject<</X {3 + depth} 0 R>>>>", objects=forms)


def pdf_that_never_opens():
    """Its list of pages lies behind a comment that unpacks to terabytes."""
    layers, data = 7, b"2 0 %"
    for _ in range(layers):
        data = bytes([len(data) - 1]) + data
    data += b"\x81\x81"  # A run of the byte that itself stands for the longest run.
    file, places = b"%PDF-1.5\n", []
    for number, body in [
            (1, b"<</Type/Catalog/Pages 2 0 R>>"),
            (3, b"<</Type/ObjStm/N 1/First 4/Filter[%s]/Length %d>>stream\n%s\nendstream"
             % (b"/RunLengthDecode" * layers, len(data), data))]:
        places.append(len(file))
        file += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    table = b"".join(struct.pack(">BHB", kind, place, 0) for kind, place in
                     [(0, 0), (1, places[0]), (2, 3), (1, places[1]), (1, len(file))])
    return file + (b"4 0 obj\n<</Type/XRef/Size 5/W[1 2 1]/Root 1 0 R/Length %d>>stream\n%s\n"
                   b"endstream\nendobj\nstartxref\n%d\n%%%%EOF\n" % (len(table), table, len(file)))
