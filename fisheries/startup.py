"""Starts Django for a command, a worker or a WSGI server."""

import os
import secrets
import tempfile
from pathlib import Path

from fisheries import environment


def prepare_environment() -> None:
    """Make the data folder and the secret key. The settings module itself writes no file."""
    home = environment.home()
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not environment.text("SHOAL_SECRET_KEY"):
            os.environ["SHOAL_SECRET_KEY"] = _stored_key(home / "secret-key")
    except OSError as error:
        raise environment.unusable_home(error) from error
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "fisheries.settings")


def setup_django(*, migrate: bool = True) -> None:
    """Load Django and, unless told not to, bring the database up to date. It may be called again."""
    import django
    from django.apps import apps

    if apps.ready:
        return
    prepare_environment()
    django.setup()
    if migrate:
        from fisheries.database import upgrade

        upgrade()


def _stored_key(path: Path) -> str:
    if not (path.exists() and path.read_text("ascii").strip()):
        # Written whole under another name, readable by its owner alone.
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False, encoding="ascii") as draft:
            draft.write(secrets.token_urlsafe(50))
        Path(draft.name).replace(path)
    return path.read_text("ascii").strip()
