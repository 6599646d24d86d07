from pathlib import Path

import pytest

pytest.register_assert_rewrite("usb.devices")

from usb.devices import Rig  # noqa: E402


@pytest.fixture
def rig(own_network, tmp_path):
    """After the test, no printer on it may have seen a breach of its protocol."""
    # umockdev aborts if a client has more udev events unread than this network namespace allows.
    Path("/proc/sys/net/unix/max_dgram_qlen").write_text("1000")
    (tmp_path / "rig").mkdir()
    rig = Rig(tmp_path / "rig")
    yield rig
    rig.close()
    assert [line for device in rig.devices for line in device.violations()] == []


@pytest.fixture
def serve(rig, start_server):
    """serve(**options) gives a running Server whose machine has the rig's devices."""
    return lambda environment={}, **options: start_server(
        environment={**rig.environment, **environment}, **options)


@pytest.fixture
def server(serve):
    return serve()


@pytest.fixture
def avahi(peer, new_host):
    """The server's machine, with Avahi running and a network to advertise on."""
    return new_host("bench").start_avahi()
