import os
import time
from contextlib import ExitStack, contextmanager

import pytest

pytest.register_assert_rewrite("harness")

from harness import ipp, network  # noqa: E402
from harness.desktop import Desktop  # noqa: E402
from harness.host import Host  # noqa: E402
from harness.server import Server  # noqa: E402
from harness.symbolic import symbolic_pappl  # noqa: E402


@pytest.fixture(scope="session", autouse=True)
def chosen_pappl(tmp_path_factory):
    """For scripts/check-seam."""
    if os.environ.get("RIBBON_PAPPL") == "symbolic":
        os.environ.update(symbolic_pappl(tmp_path_factory.mktemp("pappl")))


@pytest.fixture
def own_network():
    network.isolate()


@pytest.fixture
def start_server(own_network, tmp_path):
    """start_server(**options) gives a running Server, which is stopped after the test."""
    with ExitStack() as stack:
        started = []

        def start(**options):
            directory = tmp_path / f"server{len(started)}"
            directory.mkdir()
            started.append(server := Server(directory, **options))
            stack.callback(server.close)
            return server.start()
        yield start


@pytest.fixture
def server(start_server):
    return start_server()


@pytest.fixture
def peer(own_network):
    """Another machine on the server's network."""
    machine = network.Peer()
    yield machine
    machine.close()


@pytest.fixture
def new_host(own_network, tmp_path):
    """new_host(name, peer, known) gives a Host, whose daemons are stopped after the test."""
    with ExitStack() as stack:
        def create(name, peer=None, known=None):
            host = Host(name, tmp_path, peer, known)
            stack.callback(host.close)
            return host
        yield create


@pytest.fixture
def guest(peer):
    """An IPP client on that machine."""
    return ipp.Client(host=peer.server, user="guest", machine=peer)


@pytest.fixture
def selphy(server):
    """A queue for tests in which the model does not matter. The CP-10 has the smallest sheets."""
    return server.add("canon_selphy-cp10", "selphy")


@pytest.fixture
def stopwatch(request):
    """Notes how long a block takes. Only bench/reactions.py, on a quiet machine, judges it."""
    @contextmanager
    def timed(case):
        start = time.monotonic()
        yield
        request.node.user_properties.append((case, time.monotonic() - start))
    return timed


@pytest.fixture
def desktop(new_host, peer, tmp_path):
    return Desktop(new_host("desktop", peer, {"booth.local": peer.server}), tmp_path)
