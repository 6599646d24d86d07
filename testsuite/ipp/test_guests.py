"""Who counts as one guest, and what one guest can take from the others."""
import dataclasses

from harness import ipp, network
from harness.documents import photo
from harness.web import Web

SELPHY = "canon_selphy-cp10"


def browser_on(client):
    """A browser that has opened the page, and keeps its cookie."""
    cookie = Web(client).get("/").headers["Set-Cookie"].partition(";")[0]
    return Web(dataclasses.replace(client, headers={"Cookie": cookie}))


def test_a_phone_is_one_guest_under_all_its_addresses(server, peer, guest):
    printer = server.add(SELPHY, "selphy", guest_sheets=2)
    printer.do("Pause-Printer")
    over_ipv6 = dataclasses.replace(guest, host=peer.server6)
    by_airprint = printer.seen_by(over_ipv6).submit(photo(), name="Mine")
    page = browser_on(guest)
    status = page.get("/selphy/status.json")
    assert [(job["name"], job["mine"]) for job in status["jobs"]] == [("Mine", True)]
    assert status["sheets-allowed"] == 1
    page.print("selphy", photo())

    with peer.inside():
        network.ip(f"address del {peer.address6}/64 dev far")
        network.ip("address add fd77:1::99/64 dev far nodad")
    server.kill()
    server.start()
    assert "print again in" in printer.seen_by(over_ipv6).send(photo())["status-message"]
    page.do("/selphy/cancel", job=by_airprint)

    second = network.Peer(2)
    printer.seen_by(ipp.Client(host=second.server, machine=second)).submit(photo(), copies=2)
    second.close()


def test_two_browsers_at_one_address_have_their_own_jobs_and_share_a_limit(server, guest):
    printer = server.add(SELPHY, "selphy", guest_sheets=2)
    printer.do("Pause-Printer")
    anna, ben = browser_on(guest), browser_on(guest)
    annas = anna.print("selphy", photo(), job_name="Anna's", if_new=True)
    ben.print("selphy", photo(), job_name="Ben's", if_new=True)
    for web, names in ((anna, ["Anna's", None]), (ben, [None, "Ben's"]), (Web(guest), [None] * 2)):
        assert [job["name"] for job in web.get("/selphy/status.json")["jobs"]] == names
    for other in (ben, Web(guest)):
        assert other.post("/selphy/cancel", job=annas).status == 403
    as_web = printer.seen_by(dataclasses.replace(guest, user="web"))
    assert as_web.request("Cancel-Job", job_id=annas).status == "not-authorized"
    assert browser_on(guest).print_file("selphy", photo())["code"] == "guest-sheets"
    anna.do("/selphy/cancel", job=annas)


def test_a_pools_limits_hold_on_its_members_and_guests_are_sent_to_the_pool(server, guest):
    left, right = (server.add(SELPHY, name) for name in ("left", "right"))
    server.cli("add", "-d", "party", "-v", "pool://left,right", "-o", "guest-sheets=2")
    server.kill()
    server.start()
    server.printer("party").seen_by(guest).print(photo())
    left.seen_by(guest).print(photo())
    assert Web(guest).print_file("right", photo())["code"] == "guest-sheets"
    printers = Web(guest).get("/status.json")["printers"]
    assert [each["guests-use"] for each in printers] == ["/party/", "/party/", None]

    server.cli("modify", "-d", "party", "-o", "guest-sheets=0", "-o", "guest-approval=true")
    assert right.state(right.seen_by(guest).submit(photo())) == "held"


def test_finished_jobs_do_not_use_up_the_guests_subscriptions(server, guest, selphy):
    selphy.do("Pause-Printer")
    template = {ipp.SUBSCRIPTION: {"notify-pull-method": "ippget"}}
    visitor = selphy.seen_by(guest)
    for _ in range(55):
        reply = visitor.do("Create-Job", template)
        assert reply["notify-subscription-id"]
        visitor.do("Cancel-Job", job_id=reply["job-id"])
    second = network.Peer(2)
    other = selphy.seen_by(ipp.Client(host=second.server, machine=second))
    assert other.do("Create-Printer-Subscriptions", template)["notify-subscription-id"]
    second.close()
    assert visitor.request("Get-Notifications", notify_subscription_ids=55).status == \
        "ok-events-complete"
