"""A phone and a router on the guest's simulated radios. The first radio is the box's own."""
import hashlib
import http.client
import ssl
from dataclasses import dataclass

from harness import ipp

DNS_TYPES = {"A": 1, "PTR": 12, "TXT": 16, "SRV": 33}


def add_radios(machine):
    machine.shell("""
        modprobe mac80211_hwsim radios=3
        ip netns add phone; iw phy phy1 set netns name phone
        ip netns add router; iw phy phy2 set netns name router""")


class Supplicant:
    machine = name = interface = None

    def _start(self, network, password, more=""):
        """The name and the key are in hexadecimal, so that they may hold anything."""
        key = hashlib.pbkdf2_hmac("sha1", password.encode(), network.encode(), 4096, 32).hex()
        security = f"key_mgmt=WPA-PSK\nproto=RSN\npairwise=CCMP\npsk={key}" if password else \
            "key_mgmt=NONE"
        self.switch_off()
        self.machine.shell(f"""cat >/run/{self.name}.conf <<END
p2p_disabled=1
network={{\nssid={network.encode().hex()}\n{security}\n{more}\n}}
END
            wpa_supplicant -B -i {self.interface} -c /run/{self.name}.conf -f /run/{self.name}.log
            """, self.name)
        self.machine.wait_for(
            lambda: ",UP,LOWER_UP" in (link := self.machine.shell(
                f"ip link show {self.interface}", self.name)) and "state UP" in link,
            f"the {self.name} to be on {network}")

    def switch_off(self):
        # From outside its network, or this shell would be among the processes.
        self.machine.shell(f"""
            for pid in $(ip netns pids {self.name}); do kill $pid; done
            while ip netns pids {self.name} | grep -q .; do sleep 0.2; done
            ip -n {self.name} address flush dev {self.interface}""")


class Router(Supplicant):
    name, interface = "router", "wlan2"
    # What a shell, a keyfile or a QR code would trip over.
    network, password = 'Café "$(halt)";\\', " it's `id`;\\n# "

    def __init__(self, machine):
        self.machine = machine

    def switch_on(self):
        self._start(self.network, self.password, "mode=2\nfrequency=2462")
        self.machine.shell("""
            ip address add 192.168.50.1/24 dev wlan2
            dnsmasq --conf-file=/dev/null --no-resolv --no-ping --pid-file= --leasefile-ro \
                --dhcp-authoritative --dhcp-range=192.168.50.10,192.168.50.99""", self.name)


class Phone(Supplicant):
    name, interface = "phone", "wlan1"

    def __init__(self, machine):
        self.machine = machine

    def networks(self):
        return self.machine.shell("ip link set wlan1 up; iw dev wlan1 scan flush", self.name)

    def join(self, network, password=""):
        self._start(network, password, "scan_freq=2412 2437 2462")
        self.address, router, self.name_server = self.machine.wait_for(
            lambda: self.machine.call("lease", "wlan1", "02:00:00:00:01:00", inside=self.name),
            "a lease")
        self.machine.shell(f"ip address add {self.address}/24 dev wlan1; "
                           f"ip route add default via {router}", self.name)

    def look_up(self, name, kind="A"):
        """The values of that kind."""
        server = ("224.0.0.251", 5353) if name.endswith(".local") else (self.name_server, 53)
        number = DNS_TYPES[kind]
        records = self.machine.call("look_up", name, number, *server, inside=self.name)
        return [value for owner, found, value in records if (owner, found) == (name, number)]

    def client(self, host, port=80, **more):
        """For harness.web.Web, and for IPP."""
        address = host if host[0].isdigit() else self.look_up(host)[0]
        return PhoneClient(host, port, machine=self, address=address, **more)


@dataclass
class PhoneClient(ipp.Client):
    address: str = ""

    def connect(self):
        stream = self.machine.machine.connect(self.address, self.port, inside=self.machine.name)
        if self.tls:
            connection = http.client.HTTPSConnection(self.host, self.port)
            stream = ssl._create_unverified_context().wrap_socket(stream)
        else:
            connection = http.client.HTTPConnection(self.host, self.port)
        connection.sock = stream
        return connection
