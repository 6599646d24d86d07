"""Reads a printed sheet as a phone's camera does."""
import re
import subprocess


def qr_codes_on(picture):
    found = subprocess.run(["zbarimg", "--quiet", "--raw", "--nodbus", "-Sdisable", "-Sqr.enable",
                            picture], capture_output=True, text=True, check=True)
    return found.stdout.splitlines()


def claim_code_on(sheet):
    (url,) = qr_codes_on(sheet)
    return re.fullmatch(r"https://[\w.-]+:8000/-/claim\?code=(\w{4}-\w{4})", url)[1]
