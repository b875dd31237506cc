"""The one table of who may do what. Pages, the admin and the API all ask `user.has_perm`.

A role is a group of the same name, and a user may have several. Which rows a permission reaches is
decided by each model's `visible_to(user)`.
"""

from django.utils.translation import gettext_lazy as _

ENUMERATOR, ANALYST, MANAGER, POLICYMAKER, ADMIN = "enumerator", "analyst", "manager", "policymaker", "admin"

ROLES = {
    ENUMERATOR: _("Enters surveys and landings at their own sites."),
    ANALYST: _("Checks data, defines stocks and runs assessments."),
    MANAGER: _("Sets reference points, and reviews and publishes assessments."),
    POLICYMAKER: _("Reads published results."),
    ADMIN: _("Manages users, and may do all that the other roles do."),
}

_FIELD_DATA = "survey specimen lengthtally landing importbatch"  # not translated
_LISTS = "species gear site"  # not translated
_STOCK_FACTS = "lengthconversion lifehistoryvalue publishedestimate"  # not translated


def _on(app: str, actions: str, models: str) -> list[str]:
    return [f"{app}.{action}_{model}" for action in actions.split() for model in models.split()]


# Each row: permissions, and the roles that hold them. An admin holds every permission.
_TABLE: list[tuple[list[str], set[str]]] = [  # not translated
    (_on("surveys", "view", f"{_FIELD_DATA} {_LISTS} qualityflag"), {ENUMERATOR, ANALYST, MANAGER}),
    (_on("surveys", "add change delete", _FIELD_DATA), {ENUMERATOR, ANALYST}),
    (["surveys.all_sites"], {ANALYST, MANAGER}),
    (["surveys.accept_survey", "surveys.change_qualityflag"], {ANALYST}),
    (_on("surveys", "add change delete", _LISTS), {ANALYST}),
    (_on("assessments", "view", "stock assessment publishedestimate"), {ANALYST, MANAGER, POLICYMAKER}),
    (_on("assessments", "view", "unpublished reviewevent stocktable"), {ANALYST, MANAGER}),
    (_on("assessments", "view add change delete", _STOCK_FACTS), {ANALYST, MANAGER}),
    (
        ["assessments.add_stock", "assessments.change_stock", "assessments.add_reviewevent"],
        {ANALYST, MANAGER},
    ),
    (["assessments.add_assessment", *_on("assessments", "add change delete", "stocktable")], {ANALYST}),
    (["assessments.review_assessment", "assessments.set_reference_points"], {MANAGER}),
    (["accounts.use_admin"], {ANALYST, MANAGER}),
]

PERMISSIONS = {
    role: frozenset(name for names, holders in _TABLE if role in holders or role == ADMIN for name in names)
    for role in ROLES
}
