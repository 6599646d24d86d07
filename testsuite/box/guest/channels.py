"""Many connections over one serial port, between the tests and the agent in the guest."""
import itertools
import os
import socket
import struct
import threading

HEADER = struct.Struct(">II")  # The connection's number, and the length. An empty frame ends it.


def in_background(function, *arguments):
    threading.Thread(target=function, args=arguments, daemon=True).start()


class Channels:
    def __init__(self, descriptor, on_connection=None):
        """The tests open connections. The agent is handed each as a socket."""
        self.descriptor, self.on_connection = descriptor, on_connection
        self.ends, self.numbers, self.sending = {}, itertools.count(1), threading.Lock()
        self.has_ended = False

    def open(self, number=None):
        number = number or next(self.numbers)
        self.ends[number], theirs = socket.socketpair()
        in_background(self._send_all, number, self.ends[number].dup())
        return theirs

    def _send_all(self, number, end):
        with end:
            piece = True
            while piece:
                try:
                    piece = end.recv(32000)
                except OSError:
                    piece = b""
                frame = HEADER.pack(number, len(piece)) + piece
                with self.sending:
                    try:
                        while frame:
                            frame = frame[os.write(self.descriptor, frame):]
                    except OSError:
                        return

    def _read(self, size):
        data = b""
        while len(data) < size:
            if not (piece := os.read(self.descriptor, size - len(data))):
                raise ConnectionError
            data += piece
        return data

    def receive_all(self):
        """Returns when the other side has gone, and ends every connection."""
        try:
            while True:
                number, size = HEADER.unpack(self._read(HEADER.size))
                if number not in self.ends and self.on_connection:
                    in_background(self.on_connection, self.open(number))
                self._deliver(number, self._read(size))
        except ConnectionError:
            self.has_ended = True
            for number in list(self.ends):
                self._deliver(number, b"")

    def _deliver(self, number, piece):
        try:
            if piece:
                self.ends[number].sendall(piece)
            else:
                with self.ends.pop(number) as end:
                    end.shutdown(socket.SHUT_WR)
        except OSError:
            pass  # Whoever had the connection has hung up.


def read_line(connection):
    """Leaves what follows it unread."""
    line = b""
    while not line.endswith(b"\n"):
        if not (ahead := connection.recv(65536, socket.MSG_PEEK)):
            raise ConnectionError("The other side has gone.")
        line += connection.recv(ahead.find(b"\n") + 1 or len(ahead))
    return line
