"""A computer's system services, private to one test: D-Bus, Avahi and CUPS."""
import os
import re
import subprocess
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path

from harness.program import wait_for

PRIVATE = "/run /etc/cups /etc/avahi /var/spool/cups /var/cache/cups"
IPP = "_ipp._tcp"
BUS = "run/dbus/system_bus_socket"

# It starts nothing on demand, so Avahi runs only when a test says so.
DBUS_CONFIG = f"""<busconfig>
  <type>system</type>
  <listen>unix:path=/{BUS}</listen>
  <policy context="default">
    <allow user="*"/><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
  </policy>
</busconfig>"""
AVAHI_CONFIG = """[server]
use-ipv6=yes
deny-interfaces=lo
[wide-area]
enable-wide-area=no
[publish]
publish-workstation=no
publish-hinfo=no
"""
CUPSD_CONFIG = """Listen /run/cups/cups.sock
Browsing No
LogLevel debug
<Policy default>
  <Limit All>
    Order deny,allow
  </Limit>
</Policy>
"""
CUPS_FILES_CONFIG = "ErrorLog stderr\nAccessLog /run/access_log\nPageLog /run/page_log\n"


@dataclass
class Service:
    """One DNS-SD service, as it was found over one IP version."""
    name: str
    protocol: str
    host: str
    address: str
    port: int
    txt: dict


def _unescaped(text):
    """avahi-browse writes a byte as a backslash and three decimal digits."""
    return re.sub(rb"\\(\d{3}|.)", lambda m: bytes([int(m[1])]) if len(m[1]) == 3 else m[1],
                  text.encode()).decode()


class Host:
    """Has a host name and system folders of its own. It is on peer's network, or else on this one.

    known maps names to addresses, in place of the C library's mDNS module."""

    def __init__(self, name, logs, peer=None, known=None):
        self.name, self.logs, self.daemons = name, logs, {}
        script = f"""set -e
            for folder in {PRIVATE}; do mount -t tmpfs -o mode=755 tmpfs $folder; done
            mkdir /run/dbus /run/cups /run/avahi-daemon /etc/cups/ppd /etc/cups/ssl
            touch /run/hosts; mount --bind /run/hosts /etc/hosts
            hostname {name}; echo ready; exec cat"""
        with peer.inside() if peer else nullcontext():
            self.keeper = subprocess.Popen(["unshare", "--mount", "--uts", "sh", "-c", script],
                                           stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.keeper.stdout.readline() == b"ready\n"
        self.root = Path(f"/proc/{self.keeper.pid}/root")
        names = {"localhost": "127.0.0.1", name: "127.0.1.1", **(known or {})}
        (self.root / "run/hosts").write_text("".join(f"{at} {n}\n" for n, at in names.items()))
        # For a program outside, such as the server, to use this host's D-Bus.
        self.environment = {"DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={self.root / BUS}"}

    def _popen(self, command, **keywords):
        environment = {"PATH": os.environ["PATH"] + ":/usr/sbin", "LC_ALL": "C.UTF-8"}
        # Without --root, entering the mount namespace would leave a chroot.
        return subprocess.Popen(["nsenter", "--target", str(self.keeper.pid), "--mount", "--uts",
                                 "--net", "--root", "--wd", *map(str, command)], env=environment,
                                stdin=subprocess.DEVNULL, **keywords)

    def run(self, *command, check=True):
        """A command's output. Unless check is false, it must succeed."""
        with self._popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                         text=True) as process:
            try:
                output, errors = process.communicate(timeout=120)
            finally:
                process.kill()
        assert not check or process.returncode == 0, f"{command}: {errors}"
        return output

    @contextmanager
    def running(self, *command):
        """A command that runs until the block ends, with both its outputs in its stdout."""
        with self._popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                         text=True) as process:
            try:
                yield process
            finally:
                process.terminate()

    def _start(self, daemon, arguments, ready):
        with (self.logs / f"{self.name}-{daemon}.log").open("wb") as log:
            self.daemons[daemon] = self._popen([daemon, *arguments.split()], stdout=log, stderr=log)

        def has_started():
            assert self.daemons[daemon].poll() is None, self.log(daemon)
            return ready in self.log(daemon)
        wait_for(has_started, f"{daemon} to start")
        return self

    def log(self, daemon):
        return (self.logs / f"{self.name}-{daemon}.log").read_text(errors="replace")

    def start_dbus(self):
        (self.root / "run/dbus.conf").write_text(DBUS_CONFIG)
        return self._start("dbus-daemon", "--config-file /run/dbus.conf --nofork --print-address",
                           "unix:path")

    def start_avahi(self, publish=""):
        """publish is more lines for that section of its configuration."""
        if "dbus-daemon" not in self.daemons:
            self.start_dbus()
        (self.root / "etc/avahi/avahi-daemon.conf").write_text(AVAHI_CONFIG + publish)
        return self._start("avahi-daemon", "--no-drop-root --no-chroot --no-rlimits",
                           "Server startup complete")

    def start_cups(self):
        (self.root / "etc/cups/cupsd.conf").write_text(CUPSD_CONFIG)
        (self.root / "etc/cups/cups-files.conf").write_text(CUPS_FILES_CONFIG)
        return self._start("cupsd", "-f", "Listening to /run/cups/cups.sock on fd")

    def stop(self, daemon):
        process = self.daemons.pop(daemon)
        process.terminate()
        try:
            process.wait(30)
        finally:
            process.kill()

    def printers_in_sight(self):
        """Pairs of name and IP version. Unlike browse(), it never waits on one that has left."""
        lines = (line.split(";") for line in self.run("avahi-browse", "-ptk", IPP).splitlines())
        return {(_unescaped(fields[3]), fields[2]) for fields in lines if fields[0] == "+"}

    def browse(self, service_type=IPP):
        found = []
        for line in self.run("avahi-browse", "-prtk", service_type).splitlines():
            if line.startswith("="):
                _, _, protocol, name, _, _, host, address, port, txt = line.split(";", 9)
                pairs = (_unescaped(pair).split("=", 1)
                         for pair in re.findall(r'"((?:[^"\\]|\\.)*)"', txt))
                found.append(Service(_unescaped(name), protocol, host, address, int(port),
                                     dict(pairs)))
        return found

    def close(self):
        for daemon in reversed(list(self.daemons)):
            self.stop(daemon)
        self.keeper.communicate()
