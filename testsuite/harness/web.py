"""The web interface as a script sees it."""
import base64
import dataclasses
import json
from urllib.parse import urlencode

PASSWORD = "correct horse"


def basic(password):
    return {"Authorization": "Basic " + base64.b64encode(f"owner:{password}".encode()).decode()}


def with_password(client, password=PASSWORD, tls=True):
    """The same ipp.Client, giving a password with each request."""
    return dataclasses.replace(client, tls=tls, headers=basic(password))


def set_password(server, password=PASSWORD):
    server.cli("password", input=password + "\n")


@dataclasses.dataclass
class Response:
    status: int
    headers: object
    body: bytes

    def __getitem__(self, name):
        return json.loads(self.body)[name]


class Web:
    """Requests from the machine of an ipp.Client, with its headers and TLS."""

    def __init__(self, client):
        self.client = client

    def request(self, method, path, body=None, headers=None):
        connection = self.client.connect()
        try:
            connection.request(method, path, body, {**self.client.headers, **(headers or {})})
            response = connection.getresponse()
            return Response(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path):
        return self.request("GET", path)

    def post(self, path, **fields):
        body = json.dumps({name.replace("_", "-"): value for name, value in fields.items()})
        return self.request("POST", path, body, {"Content-Type": "application/json"})

    def do(self, path, **fields):
        """A POST that must succeed."""
        response = self.post(path, **fields)
        assert response.status == 200, response.body
        return response

    def upload(self, printer, document):
        return self.request("POST", f"/{printer}/upload", document,
                            {"Content-Type": "application/octet-stream"})

    def print(self, printer, document, **fields):
        """Returns the job's ID."""
        upload = self.upload(printer, document)["upload"]
        return self.do(f"/{printer}/print", upload=upload, **fields)["job"]

    def print_file(self, printer, document, **fields):
        query = urlencode({name.replace("_", "-"): value for name, value in fields.items()})
        return self.request("POST", f"/{printer}/print-file?{query}", document,
                            {"Content-Type": "application/octet-stream"})

    def routes(self):
        return [(route["method"], route["path"]) for route in self.get("/-/routes.json")["routes"]]
