"""Network namespaces: PAPPL, Avahi and cupsd broadcast, so no test may reach a real network."""
import ctypes
import os
import subprocess
from contextlib import contextmanager

CLONE_NEWNET = 0x40000000
_libc = ctypes.CDLL(None, use_errno=True)


def _call(name, *arguments):
    if getattr(_libc, name)(*arguments) != 0:
        raise OSError(ctypes.get_errno(), f"{name} failed: these tests need root")


def _namespace():
    return os.open("/proc/thread-self/ns/net", os.O_RDONLY)


@contextmanager
def _visit(namespace):
    before = _namespace()
    _call("setns", namespace, CLONE_NEWNET)
    try:
        yield
    finally:
        _call("setns", before, CLONE_NEWNET)
        os.close(before)


def ip(command):
    subprocess.run(["ip", *command.split()], check=True)


def isolate():
    """Moves this thread, and what it starts from now on, to a new network with only loopback."""
    _call("unshare", CLONE_NEWNET)
    ip("link set lo up")


class Peer:
    """Another machine, on a cable of its own to this one. number tells several apart."""

    def __init__(self, number=1):
        self.address, self.address6 = f"10.77.{number}.2", f"fd77:{number}::2"
        self.server, self.server6 = f"10.77.{number}.1", f"fd77:{number}::1"
        self.home = _namespace()
        isolate()
        self.namespace = _namespace()
        _call("setns", self.home, CLONE_NEWNET)
        ip(f"link add near{number} type veth peer name far"
           f" netns /proc/{os.getpid()}/fd/{self.namespace}")
        self._configure(f"near{number}", self.server, self.server6)
        with self.inside():
            self._configure("far", self.address, self.address6)

    @staticmethod
    def _configure(link, address, address6):
        ip(f"address add {address}/24 dev {link}")
        ip(f"address add {address6}/64 dev {link} nodad")
        ip(f"link set {link} up")

    def inside(self):
        """Sockets opened and programs started in this block are on that machine."""
        return _visit(self.namespace)

    def outside(self):
        """Back on the server's machine, within a block of inside()."""
        return _visit(self.home)

    def close(self):
        os.close(self.namespace)
        os.close(self.home)
