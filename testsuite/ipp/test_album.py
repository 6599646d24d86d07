"""The album keeps what was printed, for the owner alone, and never stops a print."""
import io
import os
import subprocess
import zipfile

import pytest
from PIL import Image

from harness import documents
from harness.documents import number_on, photo
from harness.program import wait_for
from harness.sheets import differences
from harness.web import Web


@pytest.fixture
def owner(server, selphy):
    web = Web(server.client)
    web.do("/selphy/settings", album=True, keep_minutes=0)
    return web


def kept(web, printer="selphy"):
    """The numbers on the album's prints, oldest first."""
    return [number_on(io.BytesIO(web.get(f"/{printer}/album.jpg?print={each['id']}").body))
            for each in reversed(web.get(f"/{printer}/album.json")["prints"])]


def test_the_zip_has_each_print_and_each_original_once(selphy, owner, guest, tmp_path):
    pages = documents.pdf([documents.numbered(number) for number in (20, 30)])
    selphy.seen_by(guest).print(photo(10), name="../Zoë: IMG_1.JPG", copies=2)
    selphy.print(pages, name="menu.pdf")
    selphy.wait(owner.do("/selphy/test-page")["job"])
    assert kept(owner) == [10, 20, 30]

    (tmp_path / "album.zip").write_bytes(owner.get("/selphy/album.zip").body)
    subprocess.run(["unzip", "-tq", tmp_path / "album.zip"], check=True)
    with zipfile.ZipFile(tmp_path / "album.zip") as album:
        names = album.namelist()
        assert [name[:name.index("_")] + name[name.index("_") + 16:] for name in names] == [
            "prints/0001____Zoë__IMG_1.jpg", "originals/0001____Zoë__IMG_1.jpg",
            "prints/0002_menu.jpg", "originals/0002_menu.pdf", "prints/0003_menu.jpg"]
        assert [album.read(names[at]) for at in (1, 3)] == [photo(10), pages]

    assert Web(guest).get("/selphy/status.json")["album"] is True
    for path in ("album", "album.json", "album.zip", "album.jpg?print=1"):
        assert Web(guest).get(f"/selphy/{path}").status == 403


def test_a_reprint_is_the_same_sheet_whatever_has_changed_since(selphy, owner):
    selphy.print(documents.encoded(documents.numbered(700, (90, 60)), "PNG"), frame="white-foot",
                 caption="Then", brightness=30)
    owner.do("/selphy/settings", frame="black", caption="Now", brightness=-40, same_up=4)
    selphy.wait(owner.do("/selphy/album-reprint", print=1)["job"])
    first, again = (Image.open(sheet).convert("RGB") for sheet in selphy.sheets())
    assert differences(first, again).mean() < 0.5
    assert owner.get("/selphy/album.json")["count"] == 1


def test_only_what_came_out_is_kept_and_a_power_cut_loses_none(server, selphy, owner):
    selphy.print(photo(1))
    server.kill()
    server.start()
    selphy.fault("paper-out")
    folder = next(server.state.glob("queues/*/album"))
    cancelled = selphy.submit(photo(2))
    wait_for((folder / "2" / "entry.json").exists)
    assert kept(owner) == [1]
    selphy.do("Cancel-Job", job_id=cancelled)
    wait_for(lambda: not (folder / "2").exists())

    waiting = selphy.submit(photo(3))
    wait_for((folder / "3" / "entry.json").exists)
    server.kill()
    (folder / "7").mkdir()
    (folder / "7" / "unprinted").touch()
    for record in folder.glob("1/entry.json*"):
        record.write_bytes(b"\0" * 100)
    selphy.fault(None)
    server.start()
    selphy.wait(waiting)
    assert kept(owner) == [1, 3]
    assert sorted(os.listdir(folder)) == ["1", "3"]


def test_deleting_frees_the_disk(server, selphy, owner):
    for number in (1, 2, 3):
        selphy.print(photo(number))
    owner.do("/selphy/album-delete", print=2)
    assert owner.post("/selphy/album-delete", print=2).status == 404
    assert kept(owner) == [1, 3]
    owner.do("/selphy/album-delete-all")
    assert owner.get("/selphy/album.json")["bytes"] == 0
    assert list(server.state.glob("queues/*/album/*")) == []
    assert zipfile.ZipFile(io.BytesIO(owner.get("/selphy/album.zip").body)).namelist() == []


def test_an_album_warns_before_it_is_full_and_printing_goes_on(server, selphy, owner):
    owner.do("/selphy/settings", album_size=1)
    seen = []
    for number in range(6):
        selphy.print(photo(number) + bytes(190_000))
        warnings = owner.get("/selphy/status.json")["warnings"]
        seen.append("".join(each["keyword"] for each in warnings))
    assert seen == [""] + ["album-nearly-full"] * 3 + ["album-full"] * 2
    assert kept(owner) == [0, 1, 2, 3] and selphy.numbers() == list(range(6))

    owner.do("/selphy/album-delete-all")
    folder = next(server.state.glob("queues/*/album"))
    folder.rmdir()
    folder.touch()
    selphy.print(photo(6))
    assert owner.get("/selphy/status.json")["warnings"][0]["keyword"] == "album-failing"


def test_a_pool_keeps_one_album_for_all_its_printers(server):
    for name in ("left", "right"):
        server.add("canon_selphy-cp10", name)
    pool = server.add("canon_selphy-cp10", "party", device="pool://left,right", album="true")
    pool.print(photo(4), copies=3)
    assert kept(Web(server.client), "party") == [4]
    assert kept(Web(server.client), "left") == []
