"""Clients of port 9100 and of LPD (RFC 1179)."""
import socket
from contextlib import nullcontext

RAW_PORT, LPD_PORT = 9100, 515
CONTROL_FILE, DATA_FILE = 2, 3


def is_open(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def connect(port, peer=None):
    """From this machine, or from another."""
    with peer.inside() if peer else nullcontext():
        return socket.create_connection((peer.server if peer else "127.0.0.1", port), timeout=120)


def send_raw(data, host="localhost"):
    """Returns whether the server closed the connection in good order."""
    with socket.create_connection((host, RAW_PORT), timeout=60) as connection:
        try:
            connection.sendall(data)
            connection.shutdown(socket.SHUT_WR)
            return connection.recv(1) == b""
        except OSError:
            return False


class LpdRefusal(Exception):
    """With the server's words."""


class Lpd:
    def __init__(self, queue, peer=None, user="anna"):
        self.queue, self.peer, self.user = queue, peer, user

    def ask(self, command, *operands):
        """Commands 3 to 5, which are answered in text."""
        words = " ".join([self.queue, *map(str, operands)])
        with connect(LPD_PORT, self.peer) as connection:
            connection.sendall(f"{command:c}{words}\n".encode())
            return connection.makefile(encoding="utf-8").read()

    def print(self, *documents, name=b"", order=None, control_first=True, size=None):
        """`order` has the documents' indexes. With a `size`, the last document is announced as that
        and ended by closing, as Windows does it."""
        control = f"Hpc\nP{self.user}\n".encode() + b"J" + name + b"\n"
        control += b"".join(b"ldf%d\n" % index for index in order or range(len(documents)))
        files = [(DATA_FILE, f"df{index}", document) for index, document in enumerate(documents)]
        files.insert(0 if control_first else len(files), (CONTROL_FILE, "cfA001pc", control))
        with connect(LPD_PORT, self.peer) as connection:
            _exchange(connection, f"\2{self.queue}\n".encode())
            for kind, file, content in files[:None if size is None else -1]:
                _exchange(connection, f"{kind:c}{len(content)} {file}\n".encode())
                _exchange(connection, content + b"\0")
            if size is not None:
                _exchange(connection, f"\3{size} {files[-1][1]}\n".encode())
                connection.sendall(files[-1][2])


def _exchange(connection, message):
    connection.sendall(message)
    if connection.recv(1) != b"\0":
        raise LpdRefusal(connection.recv(1000).decode())
