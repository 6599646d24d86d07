"""Subscriptions with ippget, as RFC 3995 and 3996 have them."""
import dataclasses
from concurrent.futures import ThreadPoolExecutor

from harness import ipp
from harness.documents import photo
from harness.program import wait_for


def template(*events, **more):
    return {ipp.SUBSCRIPTION: {"notify-pull-method": "ippget", "notify-events": [*events], **more}}


def subscribe(printer, *events, **more):
    return printer.do("Create-Printer-Subscriptions",
                      template(*events, **more))["notify-subscription-id"]


def events(printer, subscription, first=1, **more):
    return printer.request("Get-Notifications", notify_subscription_ids=subscription,
                           notify_sequence_numbers=first, **more)


def kinds(reply):
    return [event["notify-subscribed-event"] for event in reply.each(ipp.EVENT)]


def test_a_job_is_followed_from_its_creation_to_its_end(selphy):
    subscription = subscribe(selphy, "job-created", "job-completed", notify_user_data=b"mine")
    job = selphy.print(photo(), name="Holiday")
    reply = events(selphy, subscription)
    assert kinds(reply) == ["job-created", "job-completed"] and reply["notify-get-interval"] > 0
    last = reply.each(ipp.EVENT)[1]
    assert [last[name] for name in ("notify-sequence-number", "notify-job-id", "job-state",
                                    "job-name", "job-impressions-completed", "notify-user-data")
            ] == [2, job["job-id"], 9, "Holiday", 1, b"mine"]
    assert kinds(events(selphy, subscription, 2)) == ["job-completed"]
    assert kinds(events(selphy, subscription, 3)) == []


def test_a_waiting_client_hears_that_the_paper_is_out(selphy):
    subscription = subscribe(selphy, "printer-state-changed")
    heard = []

    def listen():
        while "media-empty" not in heard:
            reply = events(selphy, subscription, len(heard) + 1, notify_wait=True)
            assert reply.each(ipp.EVENT), "it answered without waiting"
            heard.extend(event["printer-state-reasons"] for event in reply.each(ipp.EVENT))
    with ThreadPoolExecutor() as pool:
        listening = pool.submit(listen)
        selphy.fault("paper-out")
        selphy.submit(photo())
        listening.result()


def test_a_subscription_that_comes_with_a_job_ends_with_that_job(selphy):
    selphy.do("Pause-Printer")
    other = selphy.submit(photo())
    reply = selphy.do("Print-Job", template("job-state-changed"), document=photo())
    later = selphy.do("Create-Job-Subscriptions", template("job-completed", notify_job_id=other))
    selphy.do("Resume-Printer")
    selphy.wait(reply["job-id"])
    told = events(selphy, reply["notify-subscription-id"])
    assert told.status == "ok-events-complete"
    assert {event["notify-job-id"] for event in told.each(ipp.EVENT)} == {reply["job-id"]}
    assert [event["job-state"] for event in told.each(ipp.EVENT)][-2:] == [5, 9]
    assert kinds(events(selphy, later["notify-subscription-id"])) == ["job-completed"]


def test_a_guest_learns_no_more_than_from_get_jobs(selphy, guest):
    visitor = selphy.seen_by(guest)
    owners, theirs = subscribe(selphy, "job-completed"), subscribe(visitor, "job-completed")
    selphy.print(photo(), name="Secret")
    visitor.print(photo(), name="Mine")
    told = events(visitor, theirs)
    assert [event["job-name"] for event in told.each(ipp.EVENT)] == ["Private", "Mine"]
    assert "Secret" not in str(told) and "tester" not in str(told)
    assert events(visitor, owners).status == "not-authorized"
    for operation in ("Get-Subscription-Attributes", "Renew-Subscription", "Cancel-Subscription"):
        assert visitor.request(operation, notify_subscription_id=owners).status == "not-authorized"
    for printer, seen in ((visitor, [theirs]), (selphy, [owners, theirs])):
        listed = printer.do("Get-Subscriptions").each(ipp.SUBSCRIPTION)
        assert [each["notify-subscription-id"] for each in listed] == seen


def test_a_lease_is_bounded_can_be_renewed_and_runs_out(selphy):
    longest = selphy.attributes()["notify-lease-duration-supported"][-1]
    reply = selphy.do("Create-Printer-Subscriptions", template("all", notify_lease_duration=0))
    assert reply["notify-lease-duration"] == longest
    which = {"notify_subscription_id": reply["notify-subscription-id"]}
    assert selphy.do("Get-Subscription-Attributes", **which)["notify-pull-method"] == "ippget"
    selphy.do("Renew-Subscription", {ipp.SUBSCRIPTION: {"notify-lease-duration": 1}}, **which)
    wait_for(lambda: selphy.request("Get-Subscription-Attributes", **which).status == "not-found",
             "the lease to run out")


def test_guests_cannot_take_every_subscription(selphy, guest):
    def take_all(printer):
        taken = []
        while (reply := printer.request("Create-Printer-Subscriptions",
                                        template("all"))).status == "ok":
            taken.append(reply["notify-subscription-id"])
            assert len(taken) <= 100
        assert (reply.status, reply["notify-status-code"]) == ("ignored-all-subscriptions", 0x415)
        return taken
    visitor = selphy.seen_by(guest)
    theirs = take_all(visitor)
    assert take_all(selphy.seen_by(dataclasses.replace(guest, user="alias"))) == []
    assert (len(theirs), len(take_all(selphy))) == (10, 90)
    visitor.do("Cancel-Subscription", notify_subscription_id=theirs[0])
    assert len(take_all(visitor)) == 1


def test_nothing_is_pushed_and_a_job_prints_all_the_same(selphy):
    pushed = {ipp.SUBSCRIPTION: {"notify-recipient-uri": "mailto:owner@example.invalid"}}
    assert selphy.request("Create-Printer-Subscriptions", pushed).status == (
        "ignored-all-subscriptions")
    reply = selphy.request("Print-Job", pushed, document=photo())
    assert reply.status == "ok-ignored-subscriptions"
    selphy.wait(reply["job-id"])


def test_the_system_tells_of_printers_that_come_and_go(server):
    subscription = server.client.request("Create-System-Subscriptions", groups=template(
        "printer-created", "printer-deleted"))["notify-subscription-id"]
    server.add("canon_selphy-cp10")
    server.cli("delete", "-d", "printer")
    reply = server.client.request("Get-Notifications", notify_subscription_ids=subscription)
    assert kinds(reply) == ["printer-created", "printer-deleted"]


def test_a_waiting_client_does_not_hold_up_a_stop(server, selphy):
    subscription = subscribe(selphy, "job-created")
    connection = selphy.client.connect()
    connection.request("POST", "/", selphy.client.message(
        "Get-Notifications", selphy.name, notify_subscription_ids=subscription, notify_wait=True),
        {"Content-Type": "application/ipp"})
    selphy.attributes()
    server.process.terminate()
    assert server.process.wait(20) == 0
