"""A running server, and its printers as a client and an onlooker see them."""
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

from harness import ipp
from harness.documents import number_on
from harness.program import PROGRAM, flags, run, wait_for

FINISHED = ("canceled", "aborted", "completed")


class Printer:
    """One queue, reached through one client. Its simulator, if it has one, bears its name."""

    def __init__(self, server, name, client):
        self.server, self.name, self.client = server, name, client
        self.directory = server.state / "simulators" / name

    def seen_by(self, client):
        return Printer(self.server, self.name, client)

    def request(self, operation, groups=None, **attributes):
        return self.client.request(operation, self.name, groups, **attributes)

    def do(self, operation, groups=None, **attributes):
        """A request that must succeed."""
        reply = self.request(operation, groups, **attributes)
        assert reply.status == "ok", reply
        return reply

    def send(self, document, format="application/octet-stream", name="test", **options):
        """Print-Job, with bytes or a path. Returns the reply, whatever it is."""
        if isinstance(document, Path):
            document = document.read_bytes()
        return self.request("Print-Job", {ipp.JOB: options}, document=document, job_name=name,
                            document_format=format)

    def submit(self, document, format="application/octet-stream", name="test", **options):
        """Returns the ID of a job that must be accepted."""
        reply = self.send(document, format, name, **options)
        assert reply.status == "ok", reply
        return reply["job-id"]

    def print(self, document, format="application/octet-stream", **options):
        """Submits a job that must complete, and returns its attributes."""
        return self.wait(self.submit(document, format, **options))

    def attributes(self):
        reply = self.do("Get-Printer-Attributes",
                        requested_attributes=["all", "media-col-database"])
        return reply.each(ipp.PRINTER)[0]

    def reasons(self):
        reply = self.do("Get-Printer-Attributes", requested_attributes="printer-state-reasons")
        return reply.each(ipp.PRINTER)[0].all("printer-state-reasons")

    def wait_for_reason(self, reason):
        wait_for(lambda: reason in self.reasons(), f"the reason {reason}")

    def job(self, job_id):
        return self.do("Get-Job-Attributes", job_id=job_id).each(ipp.JOB)[0]

    def jobs(self, which="all"):
        return self.do("Get-Jobs", which_jobs=which, requested_attributes="all").each(ipp.JOB)

    def state(self, job_id):
        return ipp.JOB_STATES[self.job(job_id)["job-state"]]

    def wait(self, job_id, state="completed", timeout=60):
        """Waits until the job is in that state, and returns its attributes."""
        def settled():
            job = self.job(job_id)
            return job if ipp.JOB_STATES[job["job-state"]] in (state, *FINISHED) else None
        job = wait_for(settled, f"job {job_id} to be {state}", timeout)
        assert ipp.JOB_STATES[job["job-state"]] == state, job["job-state-message"]
        return job

    def fault(self, name):
        """Starts a fault, or with None cures it."""
        self.directory.mkdir(parents=True, exist_ok=True)
        if name is None:
            (self.directory / "fault").unlink(missing_ok=True)
        else:
            (self.directory / "fault.new").write_text(name + "\n")
            (self.directory / "fault.new").rename(self.directory / "fault")

    def sheets(self):
        return sorted(self.directory.glob("sheet-*.png"))

    def numbers(self):
        """Those on the sheets, of which none may have come with a violation."""
        assert self.violations() == []
        return [number_on(sheet) for sheet in self.sheets()]

    def violations(self):
        log = self.directory / "violations.log"
        return log.read_text().splitlines() if log.exists() else []


class Server:
    """options are the server's, with _ for -; environment is added to this process's.

    command is what runs in place of the program: it must end by executing it."""

    def __init__(self, directory, environment=None, command=(PROGRAM,), **options):
        self.state = Path(options.setdefault("state_directory", directory / "state"))
        self.log_file = directory / "server.log"
        self.options, self.command = options, command
        self.client = ipp.Client(port=options.get("server_port", 8000))
        self.runtime = Path(tempfile.mkdtemp(prefix="ribbon-"))  # A socket's path must be short.
        self.environment = {**os.environ, "RUNTIME_DIRECTORY": str(self.runtime),
                            "DBUS_SYSTEM_BUS_ADDRESS": "unix:path=/nonexistent",
                            **(environment or {})}
        self.process = None

    def start(self):
        with self.log_file.open("ab") as log:
            self.process = subprocess.Popen([*self.command, "server", *flags(self.options)],
                                            stdout=log, stderr=log, stdin=subprocess.DEVNULL,
                                            env=self.environment)
        wait_for(self._answers, "the server to start")
        return self

    def _answers(self):
        assert self.process.poll() is None, self.log()
        try:
            return self.client.request("Get-Printers").status == "ok"
        except ConnectionError:
            return False

    def stop(self):
        """SIGTERM. The server must exit cleanly, which is also where a sanitizer speaks up."""
        process, self.process = self.process, None
        process.terminate()
        try:
            assert process.wait(60) == 0, self.log()
        finally:
            process.kill()

    def kill(self):
        """A power cut."""
        process, self.process = self.process, None
        process.kill()
        assert process.wait() == -signal.SIGKILL, self.log()

    def close(self):
        try:
            if self.process:
                self.stop()
        finally:
            shutil.rmtree(self.runtime)

    def log(self):
        return self.log_file.read_text(errors="replace")

    def cli(self, *arguments, **keywords):
        return run(*arguments, env=self.environment, **keywords)

    def printer(self, name):
        return Printer(self, name, self.client)

    def add(self, driver, name="printer", query="speed=instant", device=None, **settings):
        """Adds a queue, on a simulator unless a device URI is given."""
        self.cli("add", "-d", name, "-m", driver, "-v", device or f"sim://{name}?{query}",
                 *flags(settings))
        return self.printer(name)
