"""A Linux machine that prints through CUPS."""
from harness.program import wait_for


class Desktop:
    def __init__(self, host, folder):
        self.host, self.folder = host.start_cups(), folder

    def add(self, name, uri, maker="everywhere", *options):
        model = maker if maker == "everywhere" else f"driverless:{uri}"
        self.host.run("lpadmin", "-p", name, "-E", "-v", uri, "-m", model)
        # For "everywhere" cupsd makes the PPD in the background.
        wait_for(lambda: "PageSize" in self.host.run("lpoptions", "-p", name, "-l", check=False),
                 "the PPD")
        if options:
            self.host.run("lpadmin", "-p", name, *options)

    def lp(self, name, document, *options):
        (self.folder / "document").write_bytes(document)
        self.host.run("lp", "-d", name, *options, self.folder / "document")

    def waiting(self):
        return len(self.host.run("lpstat", "-o").splitlines())

    def finish(self):
        wait_for(lambda: not self.waiting(), "CUPS to finish", timeout=180)
