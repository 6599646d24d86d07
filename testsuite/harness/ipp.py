"""A small IPP client that can also say things which libcups would refuse to."""
import http.client
import io
import ssl
import struct
from dataclasses import dataclass, field
from datetime import datetime

OPERATIONS = {
    "Print-Job": 0x02, "Print-URI": 0x03, "Validate-Job": 0x04, "Create-Job": 0x05,
    "Send-Document": 0x06, "Cancel-Job": 0x08, "Get-Job-Attributes": 0x09, "Get-Jobs": 0x0A,
    "Get-Printer-Attributes": 0x0B, "Hold-Job": 0x0C, "Release-Job": 0x0D, "Pause-Printer": 0x10,
    "Resume-Printer": 0x11, "Set-Printer-Attributes": 0x13, "Enable-Printer": 0x22,
    "Disable-Printer": 0x23, "Pause-Printer-After-Current-Job": 0x24, "Cancel-Current-Job": 0x2D,
    "Cancel-Jobs": 0x38, "Cancel-My-Jobs": 0x39, "Close-Job": 0x3B, "Identify-Printer": 0x3C,
    "Create-Printer": 0x4C, "Delete-Printer": 0x4E, "Get-Printers": 0x4F,
    "Get-System-Attributes": 0x5B, "Set-System-Attributes": 0x62, "Shutdown-All-Printers": 0x63,
    "Get-Printer-Supported-Values": 0x15, "Create-Printer-Subscriptions": 0x16,
    "Create-Job-Subscriptions": 0x17, "Get-Subscription-Attributes": 0x18,
    "Get-Subscriptions": 0x19, "Renew-Subscription": 0x1A, "Cancel-Subscription": 0x1B,
    "Get-Notifications": 0x1C, "Hold-New-Jobs": 0x25, "Release-Held-New-Jobs": 0x26,
    "Create-System-Subscriptions": 0x58, "Resubmit-Job": 0x3A,
}
STATUSES = {
    0x000: "ok", 0x001: "ok-ignored", 0x400: "bad-request", 0x401: "forbidden",
    0x402: "not-authenticated", 0x403: "not-authorized", 0x404: "not-possible", 0x406: "not-found",
    0x408: "too-large", 0x40A: "format-not-supported", 0x40B: "values-not-supported",
    0x40F: "compression-not-supported", 0x411: "format-error", 0x500: "internal-error",
    0x501: "operation-not-supported", 0x505: "temporary-error", 0x506: "not-accepting",
    0x507: "busy", 0x509: "multiple-documents", 0x50B: "too-many-jobs",
    0x003: "ok-ignored-subscriptions", 0x007: "ok-events-complete",
    0x41E: "limit-reached", 0x414: "ignored-all-subscriptions", 0x415: "too-many-subscriptions",
}
JOB_STATES = {3: "pending", 4: "held", 5: "processing", 6: "stopped", 7: "canceled", 8: "aborted",
              9: "completed"}

OPERATION, JOB, END, PRINTER, UNSUPPORTED, SYSTEM = 1, 2, 3, 4, 5, 10
SUBSCRIPTION, EVENT = 6, 7
OCTETS, DATE = 0x30, 0x31
NO_VALUE, INTEGER, BOOLEAN, ENUM, RESOLUTION, RANGE = 0x13, 0x21, 0x22, 0x23, 0x32, 0x33
BEGIN_COLLECTION, END_COLLECTION, MEMBER = 0x34, 0x37, 0x4A
TEXT, NAME, KEYWORD, URI, CHARSET, LANGUAGE, MIME = 0x41, 0x42, 0x44, 0x45, 0x47, 0x48, 0x49

TAGS = {"attributes-charset": CHARSET, "attributes-natural-language": LANGUAGE,
        "document-format": MIME, "job-name": NAME, "document-name": NAME, "printer-name": NAME,
        "requesting-user-name": NAME, "message": TEXT, "printer-location": TEXT,
        "printer-device-id": TEXT, "document-password": OCTETS, "notify-user-data": OCTETS,
        "contact-name": NAME}
ENUMS = ("finishings", "orientation-requested", "print-quality")


def _field(tag, name, data):
    return struct.pack(">BH", tag, len(name)) + name.encode() + struct.pack(">H", len(data)) + data


def _encode_value(key, name, value):
    """A range is a Python range, a resolution a pair, a collection a dict, and None no value."""
    if value is None:
        return _field(NO_VALUE, name, b"")
    if isinstance(value, dict):
        members = b"".join(_field(MEMBER, "", member.encode()) + _encode_value(member, "", inner)
                           for member, inner in value.items())
        return _field(BEGIN_COLLECTION, name, b"") + members + _field(END_COLLECTION, "", b"")
    if isinstance(value, bool):
        return _field(BOOLEAN, name, bytes([value]))
    if isinstance(value, int):
        return _field(ENUM if key.startswith(ENUMS) else INTEGER, name, struct.pack(">i", value))
    if isinstance(value, datetime):
        return _field(DATE, name, struct.pack(">H6B", *value.utctimetuple()[:6], 0) + b"+\0\0")
    if isinstance(value, range):
        return _field(RANGE, name, struct.pack(">ii", value.start, value.stop - 1))
    if isinstance(value, tuple):
        return _field(RESOLUTION, name, struct.pack(">iib", *value, 3))
    tag = TAGS.get(key, URI if key.endswith("-uri") else KEYWORD)
    return _field(tag, name, value if isinstance(value, bytes) else value.encode())


def encode(operation, groups):
    """operation is a name or a number; groups maps a group's tag to its attributes."""
    message = struct.pack(">BBHi", 2, 0, OPERATIONS.get(operation, operation), 1)
    for group, attributes in groups.items():
        if attributes:
            message += bytes([group])
        for key, value in attributes.items():
            key = key.replace("_", "-")
            for index, each in enumerate(value if isinstance(value, list) else [value]):
                message += _encode_value(key, "" if index else key, each)
    return message + bytes([END])


def _read_field(stream):
    name = stream.read(int.from_bytes(stream.read(2), "big")).decode()
    return name, stream.read(int.from_bytes(stream.read(2), "big"))


def _decode_value(tag, data, stream):
    if tag == BEGIN_COLLECTION:
        members = {}
        while (inner := stream.read(1)[0]) != END_COLLECTION:
            data = _read_field(stream)[1]
            if inner == MEMBER:
                name = data.decode()
            else:
                members[name] = _decode_value(inner, data, stream)
        _read_field(stream)
        return members
    if tag in (INTEGER, ENUM):
        return struct.unpack(">i", data)[0]
    if tag == BOOLEAN:
        return data != b"\0"
    if tag == RANGE:
        first, last = struct.unpack(">ii", data)
        return range(first, last + 1)
    if tag == RESOLUTION:
        return struct.unpack(">iib", data)[:2]
    return None if tag < 0x20 else data.decode() if tag > 0x40 else data


class Group(dict):
    """Attributes by name. Indexing gives the first value; all() gives the list."""

    def __getitem__(self, name):
        return self.all(name)[0]

    def all(self, name):
        return dict.__getitem__(self, name)


@dataclass
class Reply:
    """status is one of STATUSES, or "http-401" and the like."""
    status: str
    groups: list = field(default_factory=list)

    def each(self, tag):
        return [group for found, group in self.groups if found == tag]

    def __getitem__(self, name):
        for _, group in self.groups:
            if name in group:
                return group[name]
        raise KeyError(f"no {name} in {self}")


def decode(message):
    status = int.from_bytes(message[2:4], "big")
    reply = Reply(STATUSES.get(status, hex(status)))
    stream = io.BytesIO(message[8:])
    while (tag := stream.read(1)[0]) != END:
        if tag < 0x10:
            reply.groups.append((tag, group := Group()))
            continue
        name, data = _read_field(stream)
        if name:
            assert name not in group, f"{name} is given twice"
            group[name] = values = []
        values.append(_decode_value(tag, data, stream))
    return reply


@dataclass
class Client:
    """One user on one machine. Each request has a connection of its own."""
    host: str = "localhost"
    port: int = 8000
    user: str = "tester"
    tls: bool = False
    headers: dict = field(default_factory=dict)
    machine: object = None  # A network.Peer, for a client on another machine.

    def connect(self):
        if self.tls:
            connection = http.client.HTTPSConnection(self.host, self.port, timeout=120,
                                                     context=ssl._create_unverified_context())
        else:
            connection = http.client.HTTPConnection(self.host, self.port, timeout=120)
        if self.machine:
            with self.machine.inside():
                connection.connect()
        return connection

    def uri(self, printer):
        host = f"[{self.host}]" if ":" in self.host else self.host
        path = f"print/{printer}" if printer else "system"
        return f"{'ipps' if self.tls else 'ipp'}://{host}:{self.port}/ipp/{path}"

    def message(self, operation, printer, groups=None, **attributes):
        """The request's bytes. With no printer it goes to the system."""
        return encode(operation, {
            OPERATION: {"attributes-charset": "utf-8", "attributes-natural-language": "en",
                        "printer-uri" if printer else "system-uri": self.uri(printer),
                        "requesting-user-name": self.user, **attributes},
            **(groups or {})})

    def request(self, operation, printer=None, groups=None, document=b"", **attributes):
        connection = self.connect()
        try:
            connection.request("POST", "/ipp/print",
                               self.message(operation, printer, groups, **attributes) + document,
                               {"Content-Type": "application/ipp", **self.headers})
            response = connection.getresponse()
            body = response.read()
        finally:
            connection.close()
        return decode(body) if response.status == 200 else Reply(f"http-{response.status}")
