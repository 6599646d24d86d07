"""The clients, who send jobs, and the owner, who does what the server asks for."""
import time
from dataclasses import replace
from http.client import HTTPException

from harness import ipp
from harness.program import wait_for
from soak.printers import PRINTERS

CLIENTS = 20
WATCHED = ["job-id", "job-name", "job-state", "job-state-message", "job-impressions-completed"]


def persist(request):
    """Repeats a request until the server answers it."""
    def answered():
        try:
            return [request()]
        except (ConnectionError, HTTPException):
            return None
    return wait_for(answered, "the server")[0]


def send(site, order):
    site.begun.append(order)
    queue = site.queues[order.queue]
    queue = queue.seen_by(replace(queue.client, user=f"client{order.number % CLIENTS}"))
    # An unanswered job is sent again, as a client would: the server may have it twice.
    job = persist(lambda: queue.submit(order.document(), name=str(order.number), **order.options()))
    site.acknowledged[order.queue, job] = order
    if order.cancel_after is not None:
        time.sleep(order.cancel_after)
        persist(lambda: queue.request("Cancel-Job", job_id=job))
    # Some clients wait for their print, so that jobs keep arriving until the end.
    if order.number % 2 and not order.on_other_size:
        with site.job_ended:
            assert site.job_ended.wait_for(lambda: (order.queue, job) in site.ended, 600), order


def look_after(site):
    """Notes what has ended, which the server will forget, and does what it asks an owner to.
    Returns the number of jobs that have not ended."""
    waiting = 0
    for name, queue in site.queues.items():
        last = max((job for owner, job in site.ended if owner == name), default=0)
        ids = [job for job in range(1, last + 200) if (name, job) not in site.ended]
        reply = queue.do("Get-Jobs", job_ids=ids, requested_attributes=WATCHED)
        for job in reply.each(ipp.JOB):
            if job["job-state"] > 6:
                site.ended[name, job["job-id"]] = job
                continue
            waiting += 1
            if "Set aside" in job["job-state-message"]:
                site.set_aside.add((name, job["job-id"]))
                queue.request("Release-Job", job_id=job["job-id"])
    for printer in site.printers.values():
        message = "printer-state-message"
        told = printer.do("Get-Printer-Attributes", requested_attributes=message)[message]
        if any(words in told for words in ("failed", "off and on")):
            printer.do("Resume-Printer")
    with site.job_ended:
        site.job_ended.notify_all()
    return waiting


def print_the_other_sizes(site):
    """Loads each printer's other size until the jobs that wait for it are out."""
    for name, model in PRINTERS.items():
        if model.other_size:
            _print_other_size(site, site.printers[name], model.other_size.media)


def _print_other_size(site, printer, media):
    def all_out():
        look_after(site)
        return all(job["media"] != media for job in printer.jobs("not-completed"))
    printer.fault("wrong-media")
    wait_for(all_out, f"the jobs on {media}", 600)
    printer.fault(None)
