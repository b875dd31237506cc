"""Installs a built wheel into a new environment outside the checkout, and uses it read-only.

An install from the checkout's git URL must then give the same files. Run it with .venv's Python, on Linux.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import venv
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

ROOT = Path(__file__).resolve().parents[1]
# Root may write anywhere, unless it gives up this capability.
UNPRIVILEGED = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] * (os.geteuid() == 0)


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def require(holds: object, what: str) -> None:
    print("ok  " if holds else "FAIL", what, flush=True)
    if not holds:
        sys.exit(1)


def installed_files(environment: Path) -> set[str]:
    (record,) = environment.glob("lib/*/site-packages/shoal_fisheries-*.dist-info/RECORD")
    return {
        line for line in record.read_text().splitlines() if ".dist-info" not in line and ".pyc," not in line
    }


def check_assess(shoal: Sequence[str], environment: Path) -> None:
    (table,) = environment.glob("lib/*/site-packages/fisheries/fixtures/studies/mrigala_lengths.csv")
    result = json.loads(output(*shoal, "assess", table, "--temperature=23", "--json", "--report=out.html"))
    require(result["data"]["fish"] == 720 and "k" in result["estimates"], "shoal assess gives a result")
    require(all(finding["severity"] != "error" for finding in result["findings"]), "no plugin failed")
    require("<figure" in Path("out.html").read_text(encoding="utf-8"), "the report has figures")


def check_translate(shoal: Sequence[str], home: Path) -> None:
    output(*shoal, "translate", "fr")
    catalogue = (home / "locale/fr/LC_MESSAGES/django.po").read_text(encoding="utf-8")
    folders = set(re.findall(r"(?m)^#: ([^/]*)/", catalogue))
    require(folders == {"analyses", "plugins", "fisheries", "templates"}, "shoal translate finds the text")


def check_site(site: str, password: str, token: str) -> None:
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def get(path: str, form: dict[str, str] | None = None, **headers: str) -> str:
        request = Request(site + path, urlencode(form).encode() if form else None, headers)
        with browser.open(request, timeout=120) as response:
            return response.read().decode(errors="replace")

    csrf = re.findall(r'name="csrfmiddlewaretoken" value="(\w+)"', get("/accounts/login/"))[0]
    dashboard = get(
        "/accounts/login/", {"username": "admin", "password": password, "csrfmiddlewaretoken": csrf}
    )
    stocks = sorted(set(re.findall(r'href="(/stocks/\d+/)"', dashboard)))
    require(len(stocks) == 3, "the dashboard lists three stocks")
    pages = dashboard + "".join(map(get, (stocks[0], "/surveys/", "/admin/", "/api/v1/docs/")))
    files = set(re.findall(r'(?:href|src)="(/static/[^"]+)"', pages))
    require(len(files) > 5 and all(map(get, files)), f"pages load, with their {len(files)} static files")
    status = json.loads(get("/api/v1/status/", Authorization=f"Token {token}"))
    require(len(status["results"]) == 3, "the API gives three published stocks")


def check_demo(shoal: Sequence[str]) -> None:
    with subprocess.Popen(
        [*shoal, "serve", "--demo", "--port=0"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            said = ""
            for line in server.stdout or ():
                said += line
                if "Shoal is at" in line:
                    break
            site, password = re.findall(r"Shoal is at (\S+)/", said), re.findall(r"(?m)^ +admin +(\S+)", said)
            require(site and password, "shoal serve --demo starts")
            check_site(site[0], password[0], output(*shoal, "token", "policymaker").strip())
        finally:
            server.terminate()


def main(folder: Path) -> None:
    os.chdir(folder)
    for name in ("DATABASE_URL", "REDIS_URL", "PYTHONPATH", "NUMBA_CACHE_DIR"):
        os.environ.pop(name, None)
    output(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    environment = folder / "environment"
    venv.create(environment, with_pip=True)
    pip = (environment / "bin" / "pip", "install", "--quiet", "--disable-pip-version-check")
    (wheel,) = folder.glob("*.whl")
    output(*pip, "--constraint", ROOT / "constraints.txt", f"{wheel}[translate]")

    os.environ.update(SHOAL_HOME=str(folder / "home"), XDG_CACHE_HOME=str(folder / "cache"))
    output("chmod", "-R", "a-w", environment)
    refused = subprocess.run([*UNPRIVILEGED, "touch", environment / "probe"], capture_output=True).returncode
    require(refused, "the install is read-only")
    shoal = [*UNPRIVILEGED, str(environment / "bin" / "shoal")]
    check_assess(shoal, environment)
    check_translate(shoal, folder / "home")
    check_demo(shoal)

    output("chmod", "-R", "u+w", environment)
    from_wheel = installed_files(environment)
    output(*pip, "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}")
    require(installed_files(environment) == from_wheel, "the git URL installs the same files")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
