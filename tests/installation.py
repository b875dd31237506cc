"""Real Shoal processes with a data folder of their own, and a client for them. Benchmarks use these too."""

import contextlib
import http.client
import json
import os
import re
import secrets
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

HOST = "127.0.0.1"
PATIENCE_SECONDS = 300  # reached only when something is broken
_ROOT = Path(__file__).resolve().parents[1]
_SETTINGS = ("SHOAL_", "DATABASE_URL", "REDIS_URL", "DJANGO_")


def until(condition, seconds=PATIENCE_SECONDS):
    """The first true value that `condition()` gives."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"It did not happen in {seconds} seconds.")
        time.sleep(0.1)
    return found


class Process(subprocess.Popen):
    """`said` holds all that it has printed so far, on either stream."""

    def __init__(self, command, **how):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        super().__init__(command, encoding="utf-8", errors="replace", **pipes, **how)
        self.said = ""
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self):
        with self.stdout:
            for line in self.stdout:
                self.said += line

    def says(self, pattern, seconds=PATIENCE_SECONDS):
        """Wait for it to print something, and give the match."""
        until(lambda: re.search(pattern, self.said) or not self._listener.is_alive(), seconds)
        found = re.search(pattern, self.said)
        assert found, f"It ended with no {pattern!r}:\n{self.said}"
        return found

    def ends(self):
        """Wait for it and its children, which share its output, and give its exit code."""
        until(lambda: not self._listener.is_alive())
        return self.wait()

    @property
    def port(self):
        return int(self.says(r"Shoal is at \S+:(\d+)/")[1])


class Installation(contextlib.ExitStack):
    """One host. It inherits none of Shoal's settings, and leaving it ends all that it started."""

    def __init__(self, home, **variables):
        super().__init__()
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(_SETTINGS)}
        self.home = Path(home)
        self.variables = inherited | {name: str(value) for name, value in variables.items()}
        self.variables["SHOAL_HOME"] = str(home)

    def start(self, *arguments, module="fisheries", **how):
        """`shoal ARGUMENTS`, or another module in its place."""
        command = [sys.executable, "-m", module, *map(str, arguments)]
        process = Process(command, cwd=_ROOT, env=self.variables, **how)
        self.callback(process.wait)
        self.callback(process.kill)
        return process

    def run(self, *arguments, **how):
        """What a command prints. It must succeed."""
        process = self.start(*arguments, **how)
        assert process.ends() == 0, process.said
        return process.said

    def serve(self, **how):
        return self.start("serve", "--port", 0, **how)


@contextlib.contextmanager
def postgres_database(server_url):
    """The URL of a new database on that server. It is dropped afterwards."""
    import psycopg

    name = f"shoal_scratch_{secrets.token_hex(8)}"
    with psycopg.connect(server_url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server_url)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Answer(NamedTuple):
    status: int
    text: str

    @property
    def json(self):
        return json.loads(self.text)


class Client:
    """Calls a server on loopback with an API token, or as a browser does with a session."""

    def __init__(self, port, *, token=None, session=None):
        self.port, self.headers = port, {}
        if token:
            self.headers = {"Authorization": f"Token {token}"}
        if session:
            csrf = secrets.token_hex(16)
            self.headers = {"Cookie": f"sessionid={session}; csrftoken={csrf}", "X-CSRFToken": csrf}

    @contextlib.contextmanager
    def open(self, method, path, body=None, content_type="application/json"):
        """The response, still to be read."""
        connection = http.client.HTTPConnection(HOST, self.port, timeout=PATIENCE_SECONDS)
        with contextlib.closing(connection):
            connection.request(method, path, body, self.headers | {"Content-Type": content_type})
            yield connection.getresponse()

    def call(self, *request):
        with self.open(*request) as response:
            return Answer(response.status, response.read().decode())

    def get(self, path):
        return self.call("GET", path)

    def post(self, path, **fields):
        return self.call("POST", path, json.dumps(fields).encode())

    def patch(self, path, **fields):
        return self.call("PATCH", path, json.dumps(fields).encode())

    def upload(self, path, name, content, **fields):
        parts = {f'name="{field}"': value.encode() for field, value in fields.items()}
        parts[f'name="file"; filename="{name}"'] = content
        edge = secrets.token_hex(16)
        body = b"".join(
            f"--{edge}\r\nContent-Disposition: form-data; {about}\r\n\r\n".encode() + value + b"\r\n"
            for about, value in parts.items()
        )
        return self.call("POST", path, body + f"--{edge}--".encode(), f"multipart/form-data; boundary={edge}")
