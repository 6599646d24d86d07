"""Runs the system's programs. There is never a shell, and no argument is a network's name or a
password."""
import subprocess

from .errors import Refusal


def run(*command: str, stdin: str = "", timeout: float = 60) -> str:
    """Returns the output. Raises Refusal, with the program's own message, if it fails."""
    try:
        done = subprocess.run(
            command, input=stdin, capture_output=True, encoding="utf-8", errors="replace",
            timeout=timeout, env={"PATH": "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin",
                                  "LC_ALL": "C.UTF-8"})
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Refusal("failed", f"{command[0]} failed: {error}") from error
    if done.returncode != 0:
        raise Refusal("failed", f"{command[0]} failed: {' '.join(done.stderr.split())}")
    return done.stdout
