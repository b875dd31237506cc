"""The real commands, in a data folder of their own."""

import os
import socket

import pytest

from fisheries.cli.main import main
from tests.fisheries.office import QUICK
from tests.installation import Client, Installation, until
from tests.support import STUDIES

PREPARE = """
from fisheries.accounts.users import create_user
from fisheries.cli.main import main
create_user("analyst", "analyst")
main(["token", "analyst"])
"""


@pytest.mark.process
def test_a_new_site_serves_pages_and_runs_an_assessment_in_the_background(tmp_path):
    with Installation(tmp_path) as site:
        server = site.serve()
        port = server.port
        client = Client(port, token=site.run("manage", "shell", "-c", PREPARE).split()[-1])
        assert "Welcome to Shoal" in client.get(server.says(rf"Make one at \S+:{port}(\S+)")[1]).text
        assert "--accent" in client.get("/static/shoal/site.css").text

        table = STUDIES / "mrigala_lengths.csv"
        client.upload("/api/v1/imports/", table.name, table.read_bytes(), site="Chashma", species="Mrigal")
        client.post("/api/v1/stocks/", name="Mrigal", species=1, sites=[1])
        assert client.post("/api/v1/assessments/", stock=1, **QUICK.model_dump(mode="json")).status == 202
        until(lambda: client.get("/api/v1/assessments/1/").json["finished_at"])
        version = client.get("/api/v1/assessments/1/").json
        assert (version["state"], version["result"]["data"]["fish"]) == ("draft", 720)

        server.terminate()
        assert server.ends() == 0 or os.name == "nt"


def test_a_port_in_use_is_explained(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1])]) == 2
    assert "Choose another with --port" in capsys.readouterr().err


def test_a_token_for_an_unknown_user_is_refused(db, capsys):
    assert main(["token", "nobody"]) == 2
    assert "no active user named 'nobody'" in capsys.readouterr().err
