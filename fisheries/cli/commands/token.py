"""Print a new API token for a user.

It cannot be shown again. The user's account page lists and revokes their tokens.
"""

import argparse

from plugins.findings import InputError
from plugins.language import _


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("username", metavar="USERNAME")
    parser.add_argument("--name", default=_("Command line"), help=_("what will use the token"))


def run(args: argparse.Namespace) -> int:
    from fisheries.startup import setup_django

    if not 0 < len(args.name.strip()) <= 100:
        raise InputError(_("A token's name has 1 to 100 characters. Give another --name."))
    setup_django()

    from django.conf import settings
    from django.contrib.auth.models import User

    from fisheries.accounts.users import create_token

    user = User.objects.filter(username=args.username, is_active=True).first()
    if user is None:
        message = _(
            "There is no active user named {name!r}. Add one in the admin, "
            "or check that SHOAL_HOME ({folder}) and DATABASE_URL are the site's."
        )
        raise InputError(message.format(name=args.username, folder=settings.SHOAL_HOME))
    print(create_token(user, args.name.strip()))
    return 0
