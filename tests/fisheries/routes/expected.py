"""Who may read (GET) and who may write (POST, PATCH, DELETE) at every route.

It is written from the roles' definitions, not from the code. Letters: n nobody, e enumerator, a analyst,
m manager, p policymaker, x admin. None: the route has no such method.
"""

ROLE_OF = {"n": None, "e": "enumerator", "a": "analyst", "m": "manager", "p": "policymaker", "x": "admin"}
ANYONE, SIGNED_IN, NO_ONE = "neampx", "eampx", ""
FIELD_READERS, FIELD_WRITERS = "eamx", "eax"
RESULT_READERS, OFFICE = "ampx", "amx"
ANALYST, MANAGER, ADMIN = "ax", "mx", "x"


def _each(prefix, names, read, write=None):
    return {f"{prefix}{name}": (read, write) for name in names.split()}


def _admin(model, view, add, change, delete):
    """One who may view a record opens its change form, read-only."""
    return {
        **_each(f"admin:{model}_", "changelist", view, view),
        **_each(f"admin:{model}_", "history simple_history", view),
        **_each(f"admin:{model}_", "add", add, add),
        **_each(f"admin:{model}_", "change", view, change),
        **_each(f"admin:{model}_", "delete", delete, delete),
    }


def _api(names, read, write):
    return {f"api:{name}-{kind}": (read, write) for name in names.split() for kind in ("list", "detail")}


SITE = {
    **_each("", "health", ANYONE),
    **_each("", "login first-admin", ANYONE, ANYONE),
    **_each("", "logout token-revoke", None, SIGNED_IN),
    **_each("", "account password-change", SIGNED_IN, SIGNED_IN),
    **_each("", "national-status", RESULT_READERS),
    **_each("", "audit", OFFICE, OFFICE),
}
SURVEYS = {
    **_each("surveys:", "survey-list survey-detail landing-list landing-totals coverage", FIELD_READERS),
    **_each("surveys:", "quality-queue import-original site-list species-list gear-list", FIELD_READERS),
    **_each("surveys:", "field-forms field-sheet template", FIELD_READERS),
    **_each("surveys:", "import-list import-detail", FIELD_READERS, FIELD_WRITERS),
    **_each("surveys:", "survey-new survey-edit survey-entries", FIELD_WRITERS, FIELD_WRITERS),
    **_each("surveys:", "specimen-edit tally-edit landing-new landing-edit", FIELD_WRITERS, FIELD_WRITERS),
    **_each("surveys:", "survey-entry survey-norm service-worker", FIELD_WRITERS),
    **_each("surveys:", "survey-submit survey-reopen", None, FIELD_WRITERS),
    **_each("surveys:", "import-undo import-discard import-again", None, FIELD_WRITERS),
    **_each("surveys:", "survey-accept survey-accept-chosen", None, ANALYST),
    **_each("surveys:", "quality-query", FIELD_READERS, ANALYST),
    **_each(
        "surveys:", "site-new site-edit species-new species-edit gear-new gear-edit asfis", ANALYST, ANALYST
    ),
}
ASSESSMENTS = {
    **_each(
        "assessments:", "dashboard stock version version-list compare brief report what-if", RESULT_READERS
    ),
    **_each(
        "assessments:", "dashboard-exhibit stock-exhibit version-exhibit analysis-exhibit", RESULT_READERS
    ),
    **_each("assessments:", "what-if-exhibit", RESULT_READERS),
    **_each(
        "assessments:", "review-queue progress estimate-list table-list table-original table-blank", OFFICE
    ),
    **_each("assessments:", "stock-new stock-edit estimate-new estimate-edit review", OFFICE, OFFICE),
    **_each("assessments:", "estimate-delete", None, OFFICE),
    **_each("assessments:", "reference-points", OFFICE, MANAGER),
    **_each("assessments:", "table", OFFICE, ANALYST),
    **_each("assessments:", "run run-all bench", ANALYST, ANALYST),
    **_each("assessments:", "run-years repeat stop table-delete", None, ANALYST),
}
API = {
    **_each("api:", "schema docs no-route", ANYONE),
    **_each("api:", "index", SIGNED_IN),
    **_each("api:", "status-list sdg-14-4-1-list assessments-detail assessments-result", RESULT_READERS),
    **_each("api:", "assessments-list", RESULT_READERS, ANALYST),
    **_each("api:assessments-", "package tropfishr", OFFICE),
    **_each("api:assessments-", "comment", None, OFFICE),
    **_each("api:assessments-", "repeat submit", None, ANALYST),
    **_each("api:assessments-", "publish send-back withdraw", None, MANAGER),
    **_api("stocks", RESULT_READERS, OFFICE),
    **_api("sites species gears", FIELD_READERS, ANALYST),
    **_api("surveys specimens tallies landings", FIELD_READERS, FIELD_WRITERS),
    **_each("api:", "surveys-submit surveys-reopen imports-undo", None, FIELD_WRITERS),
    **_each("api:", "surveys-accept", None, ANALYST),
    **_each("api:", "imports-list", FIELD_READERS, FIELD_WRITERS),
    **_each("api:", "imports-detail", FIELD_READERS),
}
ADMIN_SITE = {
    **_each("admin:", "index app_list jsi18n autocomplete view_on_site password_change_done", OFFICE),
    **_each("admin:", "login", "n" + OFFICE),
    **_each("admin:", "logout", None, OFFICE),
    **_each("admin:", "password_change", OFFICE, OFFICE),
    **_each("admin:", "auth_user_password_change", ADMIN, ADMIN),
    **_admin("auth_user", ADMIN, ADMIN, ADMIN, NO_ONE),
    **_admin("accounts_apitoken", ADMIN, NO_ONE, NO_ONE, ADMIN),
    **_admin("axes_accessattempt", ADMIN, NO_ONE, ADMIN, ADMIN),
    **_admin("assessments_stock", OFFICE, OFFICE, OFFICE, ADMIN),
    **_admin("assessments_publishedestimate", OFFICE, OFFICE, OFFICE, OFFICE),
    **_admin("assessments_stocktable", OFFICE, NO_ONE, NO_ONE, ANALYST),
}
for _model in ("assessments_assessment", "surveys_importbatch", "surveys_qualityflag"):
    ADMIN_SITE |= _admin(_model, OFFICE, NO_ONE, NO_ONE, NO_ONE)
for _model in ("site", "species", "gear", "survey", "specimen", "lengthtally", "landing"):
    ADMIN_SITE |= _admin(f"surveys_{_model}", OFFICE, ANALYST, ANALYST, ANALYST)

EXPECTED = SITE | SURVEYS | ASSESSMENTS | API | ADMIN_SITE
