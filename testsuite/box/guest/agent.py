"""Runs in the guest, from a disk of its own, so that the image under test needs no change.

A connection begins with a line of JSON that names a function below, and gets a line back. The image
has no DHCP client or DNS tool but NetworkManager's, which is under test, so the phone's are here.
"""
import ctypes
import glob
import json
import os
import socket
import struct
import subprocess
import time

from channels import Channels, in_background, read_line

PTR, SRV, TXT, A = 12, 33, 16, 1


def shell(script):
    done = subprocess.run(["sh", "-ec", script], stdin=subprocess.DEVNULL, text=True,
                          errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        raise OSError(done.stdout)
    return done.stdout


def uptime():
    return time.monotonic()


def read(path):
    with open(path) as file:
        return file.read()


def connect(address, port):
    """The connection goes on as one to that address. A path is a Unix socket's."""
    if address.startswith("/"):
        (connection := socket.socket(socket.AF_UNIX)).connect(address)
        return connection
    connection = socket.create_connection((address, port), 20)
    connection.settimeout(None)
    return connection


def listen(port):
    """Accepts connections, and says nothing."""
    listeners.append(socket.create_server(("", port)))


def ask(message, address, is_answer, interface=None, port=0):
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        if interface:
            udp.setsockopt(socket.SOL_SOCKET, socket.SO_BINDTODEVICE, interface.encode())
        udp.bind(("", port))
        if port == 5353:
            udp.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP,
                           socket.inet_aton(address[0]) + bytes(4))
        udp.settimeout(4)
        for _ in range(4):
            udp.sendto(message, address)
            try:
                while not is_answer(reply := udp.recv(9000)):
                    pass
                return reply
            except TimeoutError:
                pass
    raise TimeoutError(f"{address[0]} does not answer.")


def lease(interface, mac):
    """By DHCP. Returns the address, the router and the name server."""
    def exchange(kind, options, answer):
        message = struct.pack(">4B4s2H16x16s192x4B", 1, 1, 6, 0, identity, 0, 0x8000,
                              bytes.fromhex(mac.replace(":", "")), 99, 130, 83, 99)
        reply = ask(message + bytes([53, 1, kind, 55, 2, 3, 6]) + options + b"\xff",
                    ("255.255.255.255", 67),
                    lambda got: got[4:8] == identity and got[240:243] == bytes([53, 1, answer]),
                    interface, 68)
        found, at = {}, 240
        while reply[at] != 255:
            found[reply[at]] = reply[at + 2:at + 2 + reply[at + 1]]
            at += 2 + reply[at + 1]
        return reply[16:20], found
    identity = os.urandom(4)
    address, offer = exchange(1, b"", 2)
    address, options = exchange(3, bytes([50, 4]) + address + bytes([54, 4]) + offer[54], 5)
    return [socket.inet_ntoa(each) for each in (address, options[3], options[6])]


def name_at(message, at):
    """With the position after it."""
    labels = []
    while message[at]:
        if message[at] >= 0xc0:
            rest = name_at(message, (message[at] & 0x3f) << 8 | message[at + 1])[0]
            return ".".join([*labels, rest]), at + 2
        labels.append(message[at + 1:at + 1 + message[at]].decode())
        at += 1 + message[at]
    return ".".join(labels), at + 1


def look_up(name, kind, server, port):
    """By DNS or multicast DNS. Returns the answer's records as [name, kind, value]."""
    def is_answer(reply):
        if port == 53:
            return reply[:2] == identity
        return reply[2] & 0x80 and [name, kind] in [each[:2] for each in records_in(reply)]
    question = b"".join(bytes([len(label)]) + label for label in name.encode().split(b"."))
    identity = os.urandom(2) if port == 53 else bytes(2)
    # From another port, multicast DNS answers with 512 bytes at most, too few for a printer's TXT.
    return records_in(ask(identity + struct.pack(">5H", 0x100 if port == 53 else 0, 1, 0, 0, 0)
                          + question + struct.pack(">BHH", 0, kind, 1), (server, port), is_answer,
                          port=0 if port == 53 else port))


def records_in(reply):
    records, at = [], 12
    for _ in range(reply[5]):
        at = name_at(reply, at)[1] + 4
    while at < len(reply):
        owner, at = name_at(reply, at)
        kind, size = struct.unpack_from(">H6xH", reply, at)
        data, at = at + 10, at + 10 + size
        if kind == A:
            records.append([owner, kind, socket.inet_ntoa(reply[data:at])])
        elif kind == PTR:
            records.append([owner, kind, name_at(reply, data)[0]])
        elif kind == SRV:
            port = struct.unpack_from(">H", reply, data + 4)[0]
            records.append([owner, kind, [name_at(reply, data + 6)[0], port]])
        elif kind == TXT:
            texts = []
            while data < at:
                texts.append(reply[data + 1:data + 1 + reply[data]].decode())
                data += 1 + reply[data]
            records.append([owner, kind, texts])
    return records


def copy(source, target):
    try:
        while piece := source.recv(32000):
            target.sendall(piece)
        target.shutdown(socket.SHUT_WR)
    except OSError:
        pass


def serve(connection):
    """Each has a thread of its own, and so it can enter the phone's or the router's network."""
    name, machine, arguments = json.loads(read_line(connection))
    try:
        if machine:
            with open(f"/run/netns/{machine}") as namespace:
                assert libc.setns(namespace.fileno(), 0) == 0
        result = globals()[name](*arguments)
    except Exception as error:
        connection.sendall(json.dumps({"error": f"{name}: {error}"}).encode() + b"\n")
        return
    is_socket = isinstance(result, socket.socket)
    connection.sendall(json.dumps({"result": None if is_socket else result}).encode() + b"\n")
    if is_socket:
        in_background(copy, connection, result)
        copy(result, connection)
        connection.shutdown(socket.SHUT_WR)


libc, listeners = ctypes.CDLL(None), []
while not glob.glob("/dev/vport*p1"):
    time.sleep(0.2)
port = os.open(glob.glob("/dev/vport*p1")[0], os.O_RDWR)
os.write(port, b"ready\n")
Channels(port, serve).receive_all()
