"""A bad Wi-Fi between a browser and the server."""
import socket
import threading
from contextlib import suppress


class BadNetwork:
    """A proxy for HTTP. Start it inside a Peer, so that the server sees that machine's address.

    `rule` is called with each request's path, and says what becomes of the request:
    None passes it; "drop" cuts the connection; "lose-reply" cuts it once the server has answered;
    "hang" passes the headers and a little of the body, and then nothing until cut_hanging()."""

    def __init__(self, peer, port=8001):
        self.rule = lambda path: None
        self.hanging = []
        self.url = f"http://{peer.address}:{port}"
        self._server = (peer.server, 8000)
        self._listener = socket.create_server((peer.address, port))
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()
        self.cut_hanging()

    def spoil(self, ending, *fates):
        """The next requests whose paths end so meet these fates, in turn."""
        left = list(fates)
        self.rule = lambda path: left.pop(0) if left and path.endswith(ending) else None
        return left

    def cut_hanging(self):
        while self.hanging:
            self.hanging.pop().set()

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                threading.Thread(target=self._serve, args=[client], daemon=True).start()

    def _serve(self, client):
        with suppress(OSError), client:
            start = client.recv(4096)
            fate = self.rule(start.split()[1].decode().split("?")[0]) if start else "drop"
            if fate == "drop":
                return
            with socket.create_connection(self._server) as server:
                if fate == "hang":
                    server.sendall(start[:start.index(b"\r\n\r\n") + 100])
                    self.hanging.append(cut := threading.Event())
                    cut.wait()
                    return
                server.sendall(start)
                threading.Thread(target=self._copy, args=[client, server], daemon=True).start()
                if fate == "lose-reply":
                    server.recv(1)
                else:
                    self._copy(server, client)
                client.shutdown(socket.SHUT_RDWR)

    @staticmethod
    def _copy(source, target):
        with suppress(OSError):
            while piece := source.recv(1 << 16):
                target.sendall(piece)
            target.shutdown(socket.SHUT_WR)
