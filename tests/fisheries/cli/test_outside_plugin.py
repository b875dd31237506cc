"""The plugin guide's example, installed as a package of its own."""

import subprocess
import sys

import pytest

from fisheries.cli.main import main
from plugins import registry
from tests.support import ROOT, STUDIES, shoal_json

pytestmark = pytest.mark.process
ASSESS = [
    "assess",
    str(STUDIES / "mrigala_lengths.csv"),
    "--method=classic",
    "--fix=linf_cm=51",
    "--fix=k=0.2",
]


@pytest.fixture(scope="module")
def site_packages(tmp_path_factory):
    target = tmp_path_factory.mktemp("site-packages")
    offline = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target", target]
    example = ROOT / "examples" / "shoal-large-fish"
    subprocess.run([sys.executable, "-m", "pip", "install", *offline, example], check=True)
    return target


@pytest.fixture
def install(monkeypatch):
    def add(folder):
        monkeypatch.syspath_prepend(folder)
        registry.load.cache_clear()

    yield add
    monkeypatch.undo()
    registry.load.cache_clear()


def test_it_shows_in_the_command_and_the_report(install, site_packages, tmp_path, capsys):
    install(site_packages)
    report = tmp_path / "out.html"
    result = shoal_json(*ASSESS, "--set=large_fish.fraction=0.5", "--draws=30", f"--report={report}")
    # The mean, over the six months, of the share in the classes from 26 cm up.
    share = (18 / 130 + 91 / 122 + 70 / 108) / 6
    estimate = result["estimates"]["large_share"]
    assert estimate["low"] < estimate["value"] == pytest.approx(share)
    assert "Where the large fish begin" in report.read_text(encoding="utf-8")
    main([*ASSESS, "--draws=0"])
    main(["plugins", "large_fish"])
    assert capsys.readouterr().out.count("Share of large fish") == 2


def test_it_shows_in_the_run_form(install, site_packages, client_for, users):
    from django.urls import reverse

    from fisheries.assessments.models import Stock
    from fisheries.surveys.models import Species

    stock = Stock.objects.create(name="Mrigal", species=Species.objects.create(name="Cirrhinus mrigala"))
    address, analyst = reverse("assessments:run", args=[stock.pk]), client_for(users.analyst)
    assert "Large from" not in analyst.get(address).text
    install(site_packages)
    assert "Large from" in analyst.get(address).text


@pytest.mark.parametrize(
    ("source", "told"),
    [
        ("import absent_package", "absent_package"),
        ("from plugins.hookspecs import hookimpl\n@hookimpl\ndef shoal_analysis(): ...", "unknown hook"),
    ],
)
def test_a_plugin_that_cannot_be_loaded_fails_alone(source, told, install, tmp_path):
    (tmp_path / f"{tmp_path.name}.py").write_text(source)
    (tmp_path / "broken-1.dist-info").mkdir()
    (tmp_path / "broken-1.dist-info" / "METADATA").write_text("Name: broken\nVersion: 1\n")
    (tmp_path / "broken-1.dist-info" / "entry_points.txt").write_text(f"[shoal]\nbroken = {tmp_path.name}\n")
    install(tmp_path)
    result = shoal_json(*ASSESS, "--draws=0")
    assert "m" in result["estimates"]
    assert [each["code"] for each in result["findings"] if told in each["message"]] == ["plugin-not-loaded"]
