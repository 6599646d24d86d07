"""What the pages' scripts and booth programs rely on."""
import base64
import io
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import pytest
from PIL import Image

from harness import documents
from harness.documents import number_on
from harness.program import ROOT, wait_for
from harness.web import Web


@pytest.fixture
def web(server):
    return Web(server.client)


def preview(web, printer, document, **fields):
    reply = web.do(f"/{printer}/preview", upload=web.upload(printer, document)["upload"], **fields)
    return reply, Image.open(io.BytesIO(base64.b64decode(reply["image"].split(",")[1])))


def test_the_manual_names_every_route(web):
    manual = (ROOT / "docs" / "web.md").read_text()
    assert [(method, path) for method, path in web.routes()
            if f"`{method} {path}`" not in manual and not path.endswith(".js")] == []


def test_status_tells_of_a_fault_and_counts_prints(server, web):
    d80 = server.add("mitsubishi_cp-d80dw", "d80")

    def status():
        return web.get("/status.json")["printers"][0]
    assert wait_for(lambda: status()["prints-left"]) <= status()["prints-when-full"]
    assert status()["state"] == "ready" and status()["media-detected"]
    d80.fault("paper-out")
    wait_for(lambda: status()["state"] == "blocked")
    assert "media-empty" in status()["reasons"]
    assert status()["message"].encode() in web.get("/d80/").body


def test_any_name_has_a_page_and_its_deletion_harms_no_other(server, web):
    names = ["status.json", "favicon.ico", "ipp", "login", "Café (hall) 2"]
    pages = [quote(web.do("/-/add", name=name, driver="canon_selphy-cp10",
                          device_uri="sim://x")["page"]) for name in names]
    for name, page in zip(names, pages):
        assert f"<h1>{name}</h1>".encode() in web.get(page).body
        assert web.get(page + "qr.json")["codes"][0]["url"].isascii()
        web.do(page + "delete")
        assert web.get(page).status == 404
    assert {web.get(path).status for method, path in web.routes()
            if method == "GET" and "PRINTER" not in path} == {200}


def test_pages_carry_a_strict_policy(selphy, web):
    for path in ("/", "/selphy", "/selphy/status.json"):
        headers = web.get(path).headers
        assert "default-src 'none'; script-src 'self'" in headers["Content-Security-Policy"]
        assert (headers["X-Content-Type-Options"], headers["Cache-Control"]) == (
            "nosniff", "no-store")
        assert headers.get_all("Connection") == ["close"]


def test_the_preview_is_upright_and_darkens_what_is_cut(server, web):
    server.add("canon_selphy-cp760", "selphy")
    photo = Image.new("RGB", (800, 600), "white")
    photo.paste("red", (0, 0, 400, 300))
    reply, image = preview(web, "selphy", documents.encoded(photo, "PNG"))
    assert reply["shows-cut"] and image.width / image.height == pytest.approx(4 / 3, abs=0.01)
    assert image.getpixel((image.width // 4, image.height // 4)) == pytest.approx(
        (255, 0, 0), abs=8)
    kept = [y for y in range(image.height) if image.getpixel((image.width * 3 // 4, y))[1] > 200]
    assert len(kept) == pytest.approx(900 * 100 / 148, abs=6)

    reply, image = preview(web, "selphy", documents.encoded(photo, "PNG"), print_scaling="fit",
                           print_color_mode="monochrome")
    assert not reply["shows-cut"] and image.width / image.height == pytest.approx(1.48, abs=0.02)
    assert len(set(image.convert("RGB").getpixel((image.width // 4, image.height // 4)))) == 1


def test_each_page_of_a_document_has_a_preview(server, selphy, web):
    pdf = documents.pdf([documents.numbered(1), documents.numbered(2000)])
    reply, image = preview(web, "selphy", pdf, page=9)
    assert (reply["page"], reply["pages"]) == (2, 2)
    assert image.getpixel((image.width // 2, image.height // 2)) == pytest.approx(
        documents.colour_of(2000), abs=6)

    server.add("compuprint_3046-escpk", "forms")
    reply, image = preview(web, "forms", b"INVOICE\n" * 70)
    left, top, right, bottom = image.convert("L").point(lambda gray: gray < 200).getbbox()
    assert reply["pages"] == 2 and right < image.width / 5 and bottom > image.height * 0.9


def test_an_upload_prints_once_and_survives_a_refusal(server, guest):
    printer = server.add("canon_selphy-cp10", "selphy", guest_copies=2)
    web = Web(guest)
    upload = web.upload("selphy", documents.photo(7))["upload"]
    assert "allows guests 2" in web.post("/selphy/print", upload=upload, copies=3)["error"]
    printer.wait(web.do("/selphy/print", upload=upload, copies=2)["job"])
    assert web.post("/selphy/print", upload=upload).status == 404
    assert [number_on(sheet) for sheet in printer.sheets()] == [7, 7]
    assert list((server.state / "uploads").iterdir()) == []


def test_a_script_may_upload_in_chunks_or_ask_first(selphy, web):
    photo = documents.photo()
    for body, headers in ((iter([photo]), {}), (photo, {"Expect": "100-continue"})):
        assert web.request("POST", "/selphy/upload", body, {
            "Content-Type": "application/octet-stream", **headers})["format"] == "image/jpeg"


def test_one_machine_keeps_twenty_uploads_or_three_of_the_largest(start_server):
    server = start_server(max_document_size=1)
    server.add("canon_selphy-cp10", "selphy")
    for padding, tries, kept in ((0, 22, 20), (1_000_000, 5, 3)):
        for _ in range(tries):
            Web(server.client).upload("selphy", documents.photo() + bytes(padding))
        assert len(list((server.state / "uploads").iterdir())) == kept


def test_one_post_prints_a_file(server, selphy, web):
    job = web.print_file("selphy", documents.photo(5), copies=2, job_name="Zoë & 100%")["job"]
    assert selphy.wait(job)["job-name"] == "Zoë & 100%" and selphy.numbers() == [5, 5]
    for response, code in ((web.print_file("selphy", documents.photo(), zoom=5), "bad-option"),
                           (web.print_file("selphy", b"words"), "unsupported-format"),
                           (web.print_file("selphy", b""), "empty")):
        assert (response.status, response["code"]) == (400, code)
    assert list((server.state / "uploads").iterdir()) == []


def test_the_same_picture_is_new_only_once_for_each_guest(selphy, web, guest):
    def send(sender, number=1):
        return sender.print_file("selphy", documents.photo(number), if_new="true")
    web.do("/selphy/pause")
    with ThreadPoolExecutor(5) as taps:
        answers = sorted(taps.map(send, [Web(guest)] * 5), key=lambda answer: answer.status)
    assert [answer.status for answer in answers] == [200] + [409] * 4
    assert answers[1]["code"] == "repeat"
    assert send(web).status == send(Web(guest), 2).status == 200
    web.do("/selphy/cancel", job=answers[0]["job"])
    assert send(Web(guest)).status == 200
    assert Web(guest).print_file("selphy", documents.photo(1)).status == 200


def test_uploads_share_a_job_within_a_guests_copies(server, web, guest):
    printer = server.add("canon_selphy-cp10", "selphy", guest_copies=2)
    one, two = (Web(guest).upload("selphy", documents.photo(each))["upload"] for each in (1, 2))
    for fields, words in (({"upload": f"{one},{one},{one}"}, "allows guests 2"),
                          ({"upload": f"{one},{two}", "zoom": "100,200,300"}, "one for each"),
                          ({"upload": f"{one},{two}", "zoom": "100,999"}, "zoom"),
                          ({"upload": f"{one},gone"}, "expired")):
        assert words in Web(guest).post("/selphy/print", **fields)["error"]
    job = Web(guest).do("/selphy/print", upload=f"{one},{two},{one}", zoom="100,200,100")["job"]
    printer.wait(job)
    assert number_on(io.BytesIO(web.get(f"/selphy/thumbnail.jpg?job={job}&page=2").body)) == 2
    printer.wait(web.do("/selphy/reprint", job=job)["job"])
    assert printer.numbers() == [1, 2, 1] * 2


def test_bad_input_is_explained(start_server):
    server = start_server(max_document_size=1)
    server.add("canon_selphy-cp10", "selphy")
    web = Web(server.client)
    json = {"Content-Type": "application/json"}
    cut_short = web.upload("selphy", documents.photo()[:300])["upload"]
    for response, status, words in (
            (web.upload("selphy", b""), 400, "empty"),
            (web.upload("selphy", b"words"), 400, "cannot print plain text"),
            (web.upload("selphy", bytes(2 << 20)), 413, "MiB"),
            (web.post("/selphy/preview", upload=cut_short), 400, "JPEG"),
            (web.post("/selphy/preview", upload=cut_short, media="huge"), 400, "media"),
            (web.post("/selphy/cancel", job="one"), 400, "whole number"),
            (web.post("/selphy/cancel", job=[1]), 400, "must be"),
            (web.post("/selphy/reprint", job=5), 404, "5"),
            (web.post("/selphy/settings", brightness=500), 400, "brightness"),
            (web.post("/selphy/fault", fault="../x"), 400, "no fault"),
            (web.post("/-/add", name="<b>", driver="canon_selphy-cp10", device_uri="sim://x"),
             400, "name"),
            (web.get("/selphy/sheet.png?name=../../queues/1/queue.json"), 404, "no such sheet"),
            (web.request("POST", "/selphy/pause", b"\xff{", json), 400, "JSON"),
            (web.request("POST", "/selphy/pause", b"[" * 99999, json), 413, "too large")):
        assert (response.status, words in response["error"]) == (status, True), response.body


def test_kept_jobs_reprint_until_keeping_is_turned_off(selphy, web):
    job = selphy.print(documents.photo(42), copies=2)["job-id"]
    thumbnail = f"/selphy/thumbnail.jpg?job={job}"
    assert number_on(io.BytesIO(web.get(thumbnail).body)) == 42
    selphy.wait(web.do("/selphy/reprint", job=job)["job"])
    assert [number_on(sheet) for sheet in selphy.sheets()] == [42] * 3

    web.do("/selphy/settings", keep_minutes=0)
    assert web.get(thumbnail).status == web.post("/selphy/reprint", job=job).status == 404
    assert not any(job["kept"] for job in web.get("/selphy/status.json")["finished-jobs"])


def test_the_owner_runs_the_queue(server, selphy, web):
    server.add("canon_selphy-cp10", "other")
    web.do("/other/make-default")
    assert web.get("/other/status.json")["default"]
    web.do("/selphy/pause")
    dropped = [web.do("/selphy/test-page")["job"] for _ in range(2)]
    web.do("/selphy/cancel-all")
    assert [selphy.state(job) for job in dropped] == ["canceled"] * 2
    held = selphy.submit(documents.photo(), job_hold_until="indefinite")
    web.do("/selphy/disable")
    assert web.post("/selphy/test-page").status == 409
    web.do("/selphy/enable")
    web.do("/selphy/release", job=held)
    web.do("/selphy/resume")
    selphy.wait(web.do("/selphy/alignment-page")["job"])
    assert len(selphy.sheets()) == 2


def test_the_log_is_there_wherever_it_is_written(start_server, tmp_path):
    server = start_server(log_file=tmp_path / "elsewhere", log_level="fatal")
    server.add("canon_selphy-cp10", "selphy")
    assert "[selphy] Added" in Web(server.client).get("/-/log.json")["text"]
