import contextlib
import os
import shutil
import socket
from types import SimpleNamespace
from urllib.parse import quote, urlsplit

import pytest
from django.conf import settings
from django.db import connection

from fisheries.accounts.users import create_token
from tests.fisheries.faults import faulty
from tests.installation import HOST, Client, Installation, Process


def _installation(home, **variables):
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        database = f"sqlite:///{quote(name)}"
    else:
        database = urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()
    return Installation(home, DATABASE_URL=database, SHOAL_SECRET_KEY=settings.SECRET_KEY, **variables)


@pytest.fixture(scope="package")
def _shared_server(django_db_setup, tmp_path_factory):
    with _installation(tmp_path_factory.mktemp("site"), SHOAL_WORKERS=0) as site:
        yield site.serve()


@pytest.fixture
def server(_shared_server, transactional_db):
    """A server with no workers, shared by the tests that do it no harm."""
    return _shared_server


@pytest.fixture
def gate(tmp_path):
    return faulty.Gate(tmp_path)


@pytest.fixture
def host(transactional_db, tmp_path, gate):
    """`host(**variables)` is another machine: the same database, its own folder, and the faulty plugins."""
    about = tmp_path / "plugins" / "faulty-1.dist-info"
    about.mkdir(parents=True)
    (about / "METADATA").write_text("Metadata-Version: 2.1\nName: faulty\nVersion: 1\n")
    (about / "entry_points.txt").write_text(f"[shoal]\nfaulty = {faulty.__name__}\n")
    plugins = {"PYTHONPATH": about.parent, faulty.GATE_FOLDER: gate.folder}
    homes = (tmp_path / f"host-{number}" for number in range(100))
    with contextlib.ExitStack() as hosts:
        yield lambda **variables: hosts.enter_context(_installation(next(homes), **plugins, **variables))


@pytest.fixture
def api(db):
    """`api(server, user)` is a client with a token of the user's."""
    return lambda server, user: Client(server.port, token=create_token(user, "test"))


@pytest.fixture
def signed_in(client_for):
    """`signed_in(server, user)` is a client with a session of the user's."""
    return lambda server, user: Client(server.port, session=client_for(user).session.session_key)


@pytest.fixture
def redis(tmp_path):
    """A Redis server of this test's own, which it may `stop` and `start`. It keeps nothing."""
    if not shutil.which("redis-server"):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("redis-server is not installed")
    from redis import Redis

    with socket.create_server((HOST, 0)) as free:
        port = free.getsockname()[1]
    running = []

    def start():
        command = ["redis-server", "--bind", HOST, "--port", str(port), "--save", ""]
        running.append(Process(command, cwd=tmp_path))
        running[-1].says("(?i)ready to accept connections")

    def stop():
        running[-1].kill()
        running[-1].ends()

    def calls(command):
        with Redis(HOST, port) as client:
            return client.info("commandstats").get(f"cmdstat_{command}", {}).get("calls", 0)

    start()
    yield SimpleNamespace(url=f"redis://{HOST}:{port}/0", start=start, stop=stop, calls=calls)
    stop()
