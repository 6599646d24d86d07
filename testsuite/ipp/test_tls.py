"""TLS works whatever became of its key, and nothing waits on DNS."""
import dataclasses
import select
import socket
import ssl
import stat
import subprocess

import pytest

from harness.documents import photo
from harness.program import PROGRAM
from harness.web import Web


def certificate(server):
    connection = dataclasses.replace(server.client, tls=True).connect()
    connection.connect()
    with connection.sock as tls:
        return tls.getpeercert(binary_form=True)


def make_pair(stem, days):
    """As of 2001, so that a short life is long over."""
    subprocess.run(["faketime", "2001-01-01", "openssl", "req", "-x509", "-newkey", "ec",
                    "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=old", "-days",
                    str(days), "-keyout", f"{stem}.key", "-out", f"{stem}.crt"], check=True,
                   capture_output=True)
    with open(f"{stem}.crt") as file:
        return ssl.PEM_cert_to_DER_cert(file.read())


def assert_trusted_today(server):
    context = ssl.create_default_context(cafile=server.state / "ssl/server.crt")
    context.verify_flags = ssl.VERIFY_X509_PARTIAL_CHAIN
    with socket.create_connection(("localhost", 8000)) as plain:
        context.wrap_socket(plain, server_hostname="localhost").close()


def test_the_key_is_private_in_the_state_directory_and_lasts(server):
    folder = server.state / "ssl"
    assert {path.name: stat.S_IMODE(path.stat().st_mode) for path in (folder, *folder.iterdir())
            } == {"ssl": 0o700, "server.key": 0o600, "server.crt": 0o600}
    first = certificate(server)
    assert first == ssl.PEM_cert_to_DER_cert((folder / "server.crt").read_text())
    server.stop()
    assert certificate(server.start()) == first


@pytest.mark.parametrize("damage", ["empty", "cut", "mismatched", "expired"])
def test_a_bad_key_is_made_again_at_the_start(server, tmp_path, damage):
    server.stop()
    key, crt = (server.state / "ssl" / f"server.{end}" for end in ("key", "crt"))
    if damage == "empty":
        key.write_text("")
        crt.write_text("")
    elif damage == "cut":
        crt.write_text(crt.read_text()[:200])
    elif damage == "mismatched":
        make_pair(tmp_path / "other", 20000)
        key.write_text((tmp_path / "other.key").read_text())
    else:
        make_pair(key.with_suffix(""), 365)
    server.start()
    assert "TLS key was damaged or had expired" in server.log()
    assert_trusted_today(server)


def test_a_key_that_is_lost_under_a_running_server_is_made_again(server):
    first = certificate(server)
    (server.state / "ssl/server.key").unlink()
    assert certificate(server) != first


def test_a_key_made_in_1970_is_good_once_the_clock_is_set(start_server):
    preload = subprocess.run(["faketime", "now", "printenv", "LD_PRELOAD"], capture_output=True,
                             text=True, check=True).stdout.strip()
    assert_trusted_today(start_server(environment={
        "LD_PRELOAD": preload, "FAKETIME": "@1970-01-02 00:00:00", "DONT_FAKE_MONOTONIC": "1"}))


def test_the_key_that_libcups_made_for_an_earlier_release_is_kept(start_server, tmp_path):
    (tmp_path / "ssl").mkdir()
    pinned = make_pair(tmp_path / "ssl" / f"{socket.gethostname().split('.')[0]}.local", 20000)
    assert certificate(start_server(state_directory=tmp_path)) == pinned


def test_nothing_is_asked_of_a_silent_dns_server(start_server, guest, tmp_path):
    (tmp_path / "resolv.conf").write_text("nameserver 127.0.0.1\noptions timeout:1 attempts:1\n")
    unlisted = ["unshare", "--uts", "--mount", "sh", "-c",
                f"hostname unlisted; mount --bind {tmp_path}/resolv.conf /etc/resolv.conf;"
                ' exec "$0" "$@"']
    with socket.socket(type=socket.SOCK_DGRAM) as dns:
        dns.bind(("127.0.0.1", 53))
        server = start_server(command=[*unlisted, PROGRAM])
        guest.tls = True
        server.add("canon_selphy-cp10").seen_by(guest).print(photo())
        assert Web(guest).get("/printer/qr.json").status == 200
        with guest.machine.inside():  # By an upgrade of a plain connection.
            subprocess.run(["ipptool", "-E", f"ipp://{guest.host}:8000/ipp/print/printer",
                            "get-printer-attributes.test"], check=True)
        assert select.select([dns], [], [], 0)[0] == []
        subprocess.run([*unlisted, "getent", "ahostsv4", "unlisted"])
        assert select.select([dns], [], [], 0)[0] == [dns], "a question would have come here"
