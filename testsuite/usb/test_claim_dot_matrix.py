"""A server whose only printer cannot be recognised can still be claimed."""
import dataclasses

from box.sheets import claim_code_on
from harness.web import PASSWORD, Web
from usb.devices import queues


def test_the_phone_names_the_model(rig, serve, guest):
    printer = rig.plug("compuprint")
    server = serve(claim="true")
    phone = Web(dataclasses.replace(guest, tls=True))
    assert printer.driver in [model["driver"] for model in phone.get("/-/claim.json")["models"]]
    assert phone.post("/-/claim-code", driver="canon_selphy-cp10").status == 400
    assert queues(server) == {}
    phone.do("/-/claim-code", driver=printer.driver)
    phone.do("/-/claim", code=claim_code_on(printer.wait_for_sheets(1)[0]), password=PASSWORD)
    assert phone.get("/-/claim.json")["models"] == []
    assert phone.post("/-/claim-code", driver=printer.driver)["code"] == "claimed"
