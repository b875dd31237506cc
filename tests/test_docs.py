"""The docs say what the product does."""

import re
import shlex

import pytest

from fisheries.cli.main import build_parser, main
from plugins import hookspecs
from plugins.analysis import Analysis
from tests.support import ROOT, shoal_json

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


def text(name):
    return (DOCS / name).read_text(encoding="utf-8")


def test_the_reference_is_what_the_plugins_declare(capsys):
    main(["plugins", "--markdown"])
    assert text("reference.md") == capsys.readouterr().out, (
        "Run: shoal plugins --markdown > docs/reference.md"
    )


def test_the_plugin_guide_holds_the_example_and_names_every_hook_and_attribute():
    guide = text("plugins.md")
    for name in ("pyproject.toml", "shoal_large_fish.py"):
        assert (ROOT / "examples" / "shoal-large-fish" / name).read_text(encoding="utf-8") in guide
    hooks = [name for name in vars(hookspecs) if name.startswith("shoal_")]
    members = [name for name in (*vars(Analysis), *Analysis.__annotations__) if not name.startswith("_")]
    assert hooks
    assert [name for name in (*hooks, *members) if f"`{name}`" not in guide] == []


def test_every_command_and_flag_is_documented():
    commands = build_parser()._subparsers._group_actions[0].choices
    manual = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
    flags = {flag for parser in commands.values() for flag in parser._option_string_actions} - {"-h"}
    assert [name for name in commands if f"shoal {name}" not in text("commands.md")] == []
    assert [flag for flag in flags if not re.search(rf"{flag}\b", manual)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_page_can_be_reached_from_the_readme():
    reached, waiting = set(), [ROOT / "README.md"]
    while waiting:
        reached.add(page := waiting.pop())
        links = re.findall(r"\]\(([^)#:]+\.md)", page.read_text(encoding="utf-8"))
        waiting += {(page.parent / link).resolve() for link in links} - reached
    assert set(PAGES) - reached == set()


def worked_example():
    """Each command, with the table under it: the published figures, or those worked out by hand."""
    for command, rest in re.findall(r"```sh\n(.*?)```(.*?)(?=```sh|\Z)", text("worked-example.md"), re.S):
        arguments = shlex.split(command.replace("\\\n", " "))[1:]
        yield pytest.param(arguments, rest, id=" ".join(arguments[:2]))


@pytest.mark.parametrize(("arguments", "told"), list(worked_example()))
def test_the_worked_example_gives_what_it_says(arguments, told, monkeypatch):
    monkeypatch.chdir(ROOT)
    result = shoal_json(*arguments)
    figures = re.findall(r"^\| `(\w+)` \| [^|]* \| (−?[\d.]+) \|", told, re.M)
    codes = re.findall(r"`([a-z0-9]+(?:-[a-z0-9]+)+)`", told)
    assert figures or codes
    for name, printed in figures:
        last_digit = 10.0 ** -len(printed.partition(".")[2])
        expected = pytest.approx(float(printed.replace("−", "-")), abs=0.51 * last_digit)
        assert result["estimates"][name]["value"] == expected, name
    assert set(codes) <= {finding["code"] for finding in result["findings"]}
