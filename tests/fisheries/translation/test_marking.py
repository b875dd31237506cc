import pytest

from tests.fisheries.translation.marking import ROOT, mismarked, sources, unmarked


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ('say("No fish were measured.")', ["No fish were measured."]),
        ('say(f"{count} fish")', [" fish"]),
        ('title = "Growth"', ["Growth"]),
        ('say("<p>No fish here</p>")', ["<p>No fish here</p>"]),
        ('_("Only {count} fish.").format(count=word("very few"))', ["very few"]),
        ('say(_("No fish were measured."))', []),
        ('raise CannotEstimate("no-fish", "No fish were measured.")', []),
        ('HEADERS = (  # not translated\n    "Total length",\n)', []),
        ('"""A docstring is for programmers."""', []),
        ('log.warning("The queue is down.")', []),
        ("tag = '<svg role=\"img\">'", []),
        ('code = "no-fish"', []),
    ],
)
def test_prose_is_found_unless_it_is_marked_or_exempt(source, found):
    assert [text for _line, text in unmarked(source)] == found


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        ('_(f"Only {count} fish.")', "built before"),
        ('_("Only " + count)', "built before"),
        ('_("Only {count} fish.").format(n=1)', "is given ['n']"),
        ('_("Only {} fish.")', "no plain name"),
        ('ngettext("One month", "{count} months", 2)', "different fields"),
        ('CannotEstimate("few", "Only {count} fish.", n=1)', "is given ['n']"),
        ('def say():\n    _, word = pair\n    return _("Yes")', "both called and assigned"),
    ],
)
def test_a_mark_that_would_fail_is_found(source, fault):
    [(_line, found)] = mismarked(source)
    assert fault in found


def test_a_sound_mark_passes():
    assert mismarked('ngettext("{count} month", "{count} months", n).format(count=n)') == []


def test_all_of_shoals_text_is_marked_and_marked_soundly():
    files = {path.relative_to(ROOT): path.read_text(encoding="utf-8") for path in sources()}
    assert len(files) > 100
    found = [
        f"{path}:{line}: {text}"
        for path, source in files.items()
        for line, text in unmarked(source) + mismarked(source)
    ]
    assert found == []
