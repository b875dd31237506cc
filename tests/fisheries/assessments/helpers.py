import datetime as dt
from html.parser import HTMLParser

from django.urls import reverse

from fisheries.assessments.services import running
from fisheries.surveys.models import Specimen, Survey
from tests.fisheries.office import GROWTH, QUICK

YEAR = dt.date(2020, 1, 1), dt.date(2020, 12, 31)


def url(name, *args):
    return reverse(f"assessments:{name}", args=[getattr(arg, "pk", arg) for arg in args])


def version_url(name, version):
    return url(name, version.stock_id, version.version)


def queued(stock, user, request=QUICK, period=YEAR, **options):
    return running.start(stock, *period, request, user=user, enqueue=False, **options)


def computed(stock, user, **changes):
    version = queued(stock, user, QUICK.model_copy(update=changes))
    running.execute(version)
    assert version.state == "draft", version.error
    return version


def survey(stock, lengths=(20,), date=dt.date(2020, 3, 1), fish=None, **fields):
    """An accepted survey at the stock's first site. `fish` holds fields of every specimen."""
    made = Survey.objects.create(date=date, **{"site": stock.sites.first(), "state": "accepted"} | fields)
    for length in lengths:
        given = {"species": stock.species, "length_type": "total"} | (fish or {})
        Specimen.objects.create(survey=made, length=length, **given)
    return made


class _Controls(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.name = {}, None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "input" and attrs.get("type") == "checkbox":
            if "checked" in attrs:
                self.values.setdefault(attrs["name"], []).append(attrs.get("value", "on"))
        elif tag == "input" and "name" in attrs and attrs.get("type") != "submit":
            self.values[attrs["name"]] = attrs.get("value", "")
        elif tag == "select":
            self.name = attrs["name"]
        elif tag == "option" and (self.name not in self.values or "selected" in attrs):
            self.values[self.name] = attrs["value"]


def untouched(response):
    """What a browser would send from the page's inputs and lists, as they came."""
    assert response.status_code == 200
    parser = _Controls()
    parser.feed(response.text)
    return {name: value for name, value in parser.values.items() if "__prefix__" not in name}


def quick_answers(**supplied):
    """Answers to the run form that search for nothing."""
    rows = GROWTH | supplied
    answers = {"method": "classic", "draws": "0", "include.elefan": "skip", "supplied-TOTAL_FORMS": len(rows)}
    for index, (name, value) in enumerate(rows.items()):
        row = {"name": name, "value": value, "source": "A study"}
        answers |= {f"supplied-{index}-{field}": text for field, text in row.items()}
    return answers
