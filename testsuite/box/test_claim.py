"""Becoming the owner from another machine, with a printed code."""
import dataclasses

import pytest

from box.sheets import claim_code_on, qr_codes_on
from harness.program import wait_for
from harness.web import PASSWORD, Web, with_password


@pytest.fixture
def server(start_server):
    return start_server(claim="true")


@pytest.fixture
def phone(guest):
    return Web(dataclasses.replace(guest, tls=True))


def printed_code(phone, printer, number=0):
    phone.do("/-/claim-code")
    return claim_code_on(wait_for(lambda: printer.sheets()[number:], "the sheet")[0])


def test_nothing_can_be_claimed_without_the_option(start_server, phone):
    start_server()
    for path in ("/-/claim", "/-/box", "/hotspot-detect.html"):
        assert phone.get(path).status == 404 and ("GET", path) not in phone.routes()
    assert phone.post("/-/claim-code").status == phone.post("/-/nothing").status != 200


def test_only_who_reads_the_sheet_becomes_the_owner(server, selphy, guest, phone):
    assert b"claim-form" in phone.get("/-/login").body
    assert phone.post("/-/claim", code="", password=PASSWORD)["code"] == "wrong-code"
    Web(dataclasses.replace(guest, headers={"Host": "elsewhere.test"})).do("/-/claim-code")
    sheet = wait_for(selphy.sheets, "the sheet")[0]
    assert qr_codes_on(sheet)[0].startswith(f"https://{guest.host}:8000/")
    code = claim_code_on(sheet)
    assert code not in server.log() and code.encode() not in phone.get("/selphy/status.json").body
    assert phone.get("/selphy/thumbnail.jpg?job=1").status == 403
    assert phone.post("/-/claim-code").status in (409, 429)

    server.kill()
    server.start()
    assert Web(guest).post("/-/claim", code=code, password=PASSWORD).status == 403
    assert phone.post("/-/claim", code=code, password="short").status == 400
    reply = phone.do("/-/claim", code=code.lower().replace("-", " "), password=PASSWORD)
    cookie = {"Cookie": reply.headers["Set-Cookie"].split(";")[0]}
    assert phone.request("GET", "/-/log.json", headers=cookie).status == 200
    assert Web(with_password(guest)).get("/-/log.json").status == 200
    assert phone.post("/-/claim", code=code, password="another one")["code"] == "claimed"
    assert phone.post("/-/claim-code")["code"] == "claimed"

    for name in ("password.json", "password.json.spare"):
        (server.state / name).write_text("damaged")
    assert phone.post("/-/login", password=PASSWORD).status == 403
    assert phone.post("/-/claim-code")["code"] == "claimed"
    server.cli("password", "remove")
    assert phone.post("/-/claim", code=code, password=PASSWORD)["code"] == "wrong-code"


def test_a_dot_matrix_printer_prints_the_code(server, phone):
    assert phone.post("/-/claim-code")["code"] == "no-printer"
    code = printed_code(phone, server.add("compuprint_3046-escpk"))
    phone.do("/-/claim", code=code, password=PASSWORD)


def test_guessing_is_throttled(server, phone):
    answers = [phone.post("/-/claim", code="AAAA-AAAA", password=PASSWORD) for _ in range(12)]
    assert [answer["code"] for answer in answers[:5]] == ["wrong-code"] * 5
    assert 429 in [answer.status for answer in answers[5:]]
