"""The real commands, in a data folder of their own."""

import json
import os
import re
import socket
import subprocess
import sys
import time
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from fisheries.cli.main import main
from tests.fisheries.office import QUICK
from tests.support import ROOT, STUDIES

SHOAL = [sys.executable, "-m", "fisheries"]
PREPARE = f"""
from fisheries.cli.main import main
main(["import", {str(STUDIES / "mrigala_lengths.csv")!r}, "--site", "Chashma", "--species", "Mrigal"])
from fisheries.accounts.users import create_user
create_user("analyst", "analyst")
main(["token", "analyst"])
"""


@pytest.mark.process
def test_a_new_site_serves_pages_and_runs_an_assessment_in_the_background(tmp_path):
    ours = ("SHOAL_", "DATABASE_URL", "REDIS_URL", "DJANGO_")
    env = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    how = {"cwd": ROOT, "env": env | {"SHOAL_HOME": str(tmp_path)}, "text": True, "stdout": subprocess.PIPE}
    with subprocess.Popen([*SHOAL, "serve", "--port", "0"], **how) as server:
        try:
            said = [server.stdout.readline() for _ in range(3)]
            site = re.search(r"Shoal is at (\S+)/", said[2])[1]
            token = subprocess.run([sys.executable, "-c", PREPARE], check=True, **how).stdout.split()[-1]

            def call(url, body=None):
                headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}
                request = Request(url, body and json.dumps(body).encode(), headers)
                with build_opener(ProxyHandler({})).open(request, timeout=120) as response:
                    return response.read().decode()

            assert "Welcome to Shoal" in call(said[1].split()[-1])
            assert "--accent" in call(f"{site}/static/shoal/site.css")
            call(f"{site}/api/v1/stocks/", {"name": "Mrigal", "species": 1, "sites": [1]})
            call(f"{site}/api/v1/assessments/", QUICK.model_dump(mode="json") | {"stock": 1})
            deadline = time.monotonic() + 300
            while (version := json.loads(call(f"{site}/api/v1/assessments/1/")))["state"] in (
                "queued",
                "running",
            ):
                assert time.monotonic() < deadline
                time.sleep(0.3)
            assert (version["state"], version["result"]["data"]["fish"]) == ("draft", 720)
        finally:
            server.terminate()
    assert server.returncode == 0 or os.name == "nt"


def test_a_port_in_use_is_explained(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1])]) == 2
    assert "Choose another with --port" in capsys.readouterr().err


def test_a_token_for_an_unknown_user_is_refused(db, capsys):
    assert main(["token", "nobody"]) == 2
    assert "no active user named 'nobody'" in capsys.readouterr().err
