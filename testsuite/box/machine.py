"""A card in a machine under qemu, which has no network but the radios that it simulates."""
import json
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from box.guest.channels import Channels, in_background, read_line
from harness.program import wait_for

GUEST = Path(__file__).parent / "guest"
BOOT_PARTITION = "@@4M"
# In seconds of the host, for a guest that hangs. All other waits go by the guest's clock.
PATIENCE = 3600


def agent_disk():
    """One Python program, of whole sectors."""
    agent = (GUEST / "agent.py").read_text()
    before, _, after = agent.partition("from channels import Channels, in_background, read_line")
    program = (before + (GUEST / "channels.py").read_text() + after).encode()
    return program + b"\n" * (-len(program) % 4096)


class Machine:
    def __init__(self, image, directory, card_size=4 << 30):
        self.directory, self.card = directory, directory / "card.img"
        self.sockets = Path(tempfile.mkdtemp(prefix="box-", dir="/tmp"))  # For short paths.
        self.usb_socket = self.sockets / "usb"
        self.process = self.port = None
        if image.suffix == ".xz":
            shutil.copy(image, packed := directory / "card.img.xz")
            subprocess.run(["xz", "--decompress", "--force", packed], check=True)
        else:
            subprocess.run(["cp", "--sparse=always", image, self.card], check=True)
        with open(self.card, "r+b") as card:
            card.truncate(card_size)
        (directory / "agent").write_bytes(agent_disk())
        # qemu has no Pi's firmware, so it is handed what that would load.
        for name in ("vmlinuz", "initrd.img"):
            (directory / name).write_bytes(self.boot_file(f"{name}-*"))
        self.is_arm = (directory / "vmlinuz").read_bytes()[56:60] == b"ARM\x64"

    def boot_file(self, name):
        return subprocess.check_output(["mtype", "-i", f"{self.card}{BOOT_PARTITION}", f"::{name}"])

    def write_boot_file(self, name, content):
        subprocess.run(["mcopy", "-o", "-i", f"{self.card}{BOOT_PARTITION}", "-", f"::{name}"],
                       input=content, check=True)

    def _command(self):
        qemu = "qemu-system-aarch64" if self.is_arm else "qemu-system-x86_64"
        kernel = self.directory / "vmlinuz"
        # The guest's clock goes by its instructions, so that a busy host cannot make its Wi-Fi
        # handshakes time out.
        processor = ["-accel", "tcg", "-icount", "shift=1,sleep=on",
                     "-cpu", "cortex-a53" if self.is_arm else "qemu64"]
        line = (f"{self.boot_file('cmdline.txt').decode().strip()} quiet "
                f"console={'ttyAMA0' if self.is_arm else 'ttyS0'} systemd.show_status=error "
                'systemd.run="/usr/bin/python3 -S /dev/vdb" systemd.run_success_action=none '
                "systemd.run_failure_action=none systemd.unit=multi-user.target "
                "systemd.wants=kernel-command-line.service")
        return [qemu, "-M", "virt" if self.is_arm else "q35", *processor, "-smp", "1", "-m", "512",
                "-nodefaults", "-display", "none", "-no-reboot", "-kernel", kernel,
                "-initrd", self.directory / "initrd.img", "-append", line,
                "-drive", f"file={self.card},format=raw,if=virtio,cache=unsafe",
                "-drive", f"file={self.directory}/agent,format=raw,if=virtio,readonly=on",
                "-chardev", f"file,id=console,path={self.directory}/console.log,append=on",
                "-serial", "chardev:console", "-device", "virtio-rng-pci",
                "-chardev", f"socket,id=usb,path={self.usb_socket},server=on,wait=off",
                "-device", "qemu-xhci", "-device", "usb-redir,chardev=usb",
                "-chardev", f"socket,id=agent,path={self.sockets}/agent,server=on,wait=off",
                "-device", "virtio-serial-pci", "-device", "virtserialport,chardev=agent,nr=1"]

    def switch_on(self):
        (self.sockets / "agent").unlink(missing_ok=True)
        self.process = subprocess.Popen(self._command(), stdin=subprocess.DEVNULL)
        self.port = socket.socket(socket.AF_UNIX)
        wait_for(lambda: self.port.connect_ex(str(self.sockets / "agent")) == 0, "qemu")

    def wait_for_boot(self):
        self.port.settimeout(PATIENCE)
        assert read_line(self.port) == b"ready\n"
        self.port.settimeout(None)
        self.channels = Channels(self.port.fileno())
        in_background(self.channels.receive_all)

    def is_on(self):
        return self.process is not None and self.process.poll() is None

    def cut_power(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    def close(self):
        self.cut_power()
        shutil.rmtree(self.sockets)

    def _begin(self, function, arguments, inside):
        connection = self.channels.open()
        if self.channels.has_ended:
            raise ConnectionError("The machine is off.")
        connection.settimeout(PATIENCE)
        connection.sendall(json.dumps([function, inside, arguments]).encode() + b"\n")
        reply = json.loads(read_line(connection))
        if "error" in reply:
            connection.close()
            raise OSError(reply["error"])
        return connection, reply["result"]

    def call(self, function, *arguments, inside=None):
        """One of the agent's functions, in that network namespace. Raises OSError."""
        connection, result = self._begin(function, arguments, inside)
        connection.close()
        return result

    def shell(self, script, inside=None):
        return self.call("shell", script, inside=inside)

    def connect(self, address, port=0, inside=None):
        return self._begin("connect", (address, port), inside)[0]

    def wait_for(self, condition, what, seconds=120):
        """Returns the condition's first true value. An OSError counts as false."""
        deadline, problem = self.call("uptime") + seconds, None
        while True:
            try:
                if value := condition():
                    return value
            except OSError as error:
                problem = error
            assert (now := self.call("uptime")) < deadline, f"gave up waiting for {what}: {problem}"
            self.sleep_until(now + 1)

    def sleep_until(self, uptime):
        while (left := uptime - self.call("uptime")) > 0:
            time.sleep(max(left, 1))
