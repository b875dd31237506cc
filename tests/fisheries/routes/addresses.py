"""Every named route, with an address at which it finds a record."""

from axes.models import AccessAttempt
from django.apps import apps
from django.contrib.contenttypes.models import ContentType
from django.urls import URLResolver, get_resolver, reverse

from fisheries.accounts import first_admin
from fisheries.assessments.models import PublishedEstimate
from fisheries.assessments.services import stock_tables
from fisheries.surveys.models import QualityFlag
from fisheries.surveys.services import importing
from plugins import registry
from tests.fisheries.office import published

UPLOAD = b"date,length (cm),species,note\n2022-01-15,21.5,CMG,<script>alert(1)</script>\n"
_TAGS = (
    b"release date,release length (cm),recapture date,recapture length (cm)\n2020-01-15,20,2021-01-15,24\n"
)
_EXHIBITS = {
    "assessments:dashboard-exhibit": "stocks",
    "assessments:stock-exhibit": "periods",
    "assessments:version-exhibit": "estimates",
    "assessments:analysis-exhibit": "table",
}


def routes(patterns=None, namespace="", parameters=()):
    """Each route's full name, and its parameters' names."""
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        own = (*parameters, *pattern.pattern.regex.groupindex)
        if isinstance(pattern, URLResolver):
            inner = f"{pattern.namespace}:" if pattern.namespace else namespace
            yield from routes(pattern.url_patterns, inner, own)
        elif pattern.name or namespace != "admin:":  # Django's own unnamed ones only redirect
            yield f"{namespace}{pattern.name}", own


def complete(office, users):
    """Add the kinds of record that the office lacks."""
    published(office.stock, users, 2021)
    office.batch = importing.import_file(UPLOAD, "page.html", user=users.enumerator, site=office.site).batch
    office.flag = QualityFlag.objects.create(survey=office.survey, kind="heaping", message="Heaped.")
    office.study = PublishedEstimate.objects.create(
        species=office.species, citation="A study", length_unit="cm"
    )
    stock_tables.store(office.stock, registry.load().tables["tags"], _TAGS, "page.html", user=users.analyst)
    AccessAttempt.objects.create(username="someone", failures_since_start=1)


def address(name, parameters, office, token):
    known = {
        **{"version": office.published.version, "study": office.study.pk, "key": token[:15]},
        **{"name": _EXHIBITS.get(name, "fish" if name == "surveys:template" else "tags"), "format": "csv"},
        **{"analysis": "lengths", "app_label": "surveys"},
        "content_type_id": ContentType.objects.get_for_model(office.stock).pk,
    }
    if {"pk", "id", "object_id"} & set(parameters) or name.endswith("simple_history"):
        record = _record(name, office)
        known |= dict.fromkeys(["pk", "id", "object_id"], record.pk)
        if name.endswith("simple_history"):
            return reverse(name, args=[record.pk, record.history.latest().pk])
    special = {
        "first-admin": first_admin.link(),
        "api:no-route": "/api/v1/nothing/",
        "admin:autocomplete": "/admin/autocomplete/?app_label=surveys&model_name=specimen&field_name=species",
        "surveys:survey-norm": f"/surveys/{office.survey.pk}/norm/?species={office.species.pk}"
        "&length_type=total&length_unit=cm",
    }
    return special.get(name) or reverse(name, kwargs={key: known[key] for key in parameters})


def _record(name, office):
    space, _, route = name.partition(":")
    if space == "assessments" or route == "view_on_site":
        return office.stock
    if space == "admin":
        return apps.get_model(*route.split("_")[:2]).objects.order_by("pk").first()
    kind = route.partition("-")[0]
    unlike = {
        "import": "batch",
        "quality": "flag",
        "tallie": "tally",
        "specie": "species",
        "assessment": "published",
    }
    kind = kind.removesuffix("s")
    return getattr(office, unlike.get(kind, kind))
