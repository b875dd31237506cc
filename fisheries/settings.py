"""Django's settings, all drawn from the environment (docs/settings.md).

Importing this module writes no file: `fisheries.startup` makes the data folder and the secret key.
"""

import secrets
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from csp.constants import NONE, SELF

from fisheries import environment as env
from fisheries.translation import choice, numbers
from plugins.findings import InputError
from plugins.language import _

_PACKAGE = Path(__file__).resolve().parent
# Templates and fixtures lie inside the package in a wheel, and beside it in a checkout.
_RESOURCES = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

SHOAL_HOME = env.home()
SHOAL_FIXTURES = _RESOURCES / "fixtures"
SHOAL_URL = env.text("SHOAL_URL").rstrip("/")
SHOAL_SELF_APPROVAL = env.flag("SHOAL_SELF_APPROVAL")
SHOAL_WORKERS = env.count("SHOAL_WORKERS", 1, lowest=0)
SHOAL_PLUGIN_SECONDS = env.count("SHOAL_PLUGIN_SECONDS", 600)
SHOAL_LEASE_SECONDS = env.count("SHOAL_LEASE_SECONDS", 30, lowest=2)
SHOAL_API_RATE = env.count("SHOAL_API_RATE", 6000)
REDIS_URL = env.text("REDIS_URL")

DEBUG = env.flag("SHOAL_DEBUG")
SECRET_KEY = env.text("SHOAL_SECRET_KEY") or secrets.token_urlsafe(50)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]

if SHOAL_URL:  # production: a reverse proxy with TLS stands in front
    _public = urlsplit(SHOAL_URL)
    if _public.scheme != "https" or not _public.hostname or _public.path:
        raise InputError(
            _("SHOAL_URL is {value!r}. Give an address such as https://shoal.example.org.").format(
                value=SHOAL_URL
            )
        )
    ALLOWED_HOSTS.append(_public.hostname)
    CSRF_TRUSTED_ORIGINS = [SHOAL_URL]
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = _public.netloc
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True


def _database(url: str) -> dict[str, Any]:
    try:
        found: dict[str, Any] = dict(dj_database_url.parse(url)) if url else {}
    except ValueError:
        found = {"ENGINE": ""}
    engine = found.setdefault("ENGINE", "django.db.backends.sqlite3")
    if engine.endswith("sqlite3"):
        found.setdefault("NAME", SHOAL_HOME / "shoal.sqlite3")
        found["OPTIONS"] = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 120,  # outlasts the one transaction of a large import
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        }
    elif not engine.endswith("postgresql"):
        raise InputError(_("DATABASE_URL is not understood. Write it as postgres://USER:PASSWORD@HOST/NAME."))
    return found | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}


DATABASES = {"default": _database(env.text("DATABASE_URL"))}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "fisheries.accounts",
    "fisheries.api",
    "fisheries.surveys",
    "fisheries.assessments",
    "fisheries.apps.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "rest_framework",
    "simple_history",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "fisheries.middleware.Guard",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "fisheries.middleware.LoginRequired",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "fisheries.urls"
WSGI_APPLICATION = "fisheries.wsgi.application"
FORM_RENDERER = "fisheries.forms.SiteRenderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_RESOURCES / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

# Served from where they are installed, so that nothing is collected or written.
STATIC_URL = "/static/"
STATICFILES_DIRS = [_PACKAGE / "static"]
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = choice.code()
LOCALE_PATHS = choice.folders_for_django()
FORMAT_MODULE_PATH = numbers.format_module_path(choice.locale_of(LANGUAGE_CODE))
TIME_ZONE = env.time_zone("SHOAL_TIME_ZONE")

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "fisheries.accounts.backends.RoleBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "/"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 0.25  # hours
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000  # the import page has a field for each unknown name
DATA_UPLOAD_MAX_NUMBER_FILES = 20

KNOX_TOKEN_MODEL = "accounts.ApiToken"
MIGRATION_MODULES = {"knox": None}  # its migrations would make a table for the model that ours replaces
REST_KNOX = {"TOKEN_TTL": None}
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "fisheries.api.access.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["fisheries.api.access.RolePermission"],
    "DEFAULT_THROTTLE_CLASSES": ["fisheries.api.access.PerMinute"],
    "DEFAULT_PARSER_CLASSES": ["fisheries.api.parsing.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["fisheries.api.selection.Filters"],
    "DEFAULT_PAGINATION_CLASS": "fisheries.api.selection.Pages",
    "DEFAULT_SCHEMA_CLASS": "fisheries.api.schema.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "fisheries.api.errors.handle",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Shoal",  # not translated
    "DESCRIPTION": _("Fisheries data and stock status. Length is in cm, fish weight in g and catch in kg."),
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "POSTPROCESSING_HOOKS": [],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
