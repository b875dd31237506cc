"""Run the site on this machine, with its workers.

The database is created or brought up to date first. State lives in SHOAL_HOME.
"""

import argparse
import functools

from plugins.findings import InputError
from plugins.language import _

say = functools.partial(print, flush=True)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help=_("add three stocks, and a user for each role"))
    parser.add_argument(
        "--port", type=int, default=8000, metavar="N", help=_("default 8000; 0 takes a free one")
    )


def run(args: argparse.Namespace) -> int:
    from fisheries.startup import setup_django

    if not 0 <= args.port <= 65535:
        message = _("There is no port {port}. Give one up to 65535, such as --port 8000.")
        raise InputError(message.format(port=args.port))
    setup_django()

    from django.conf import settings

    from fisheries import server
    from fisheries.accounts import first_admin
    from fisheries.jobs.workers import Pool

    site, pool = server.listen(args.port), Pool(settings.SHOAL_WORKERS)
    server.stop_on_termination()
    local = f"http://{server.HOST}:{site.effective_port}"
    say(_("Data folder: {folder}").format(folder=settings.SHOAL_HOME))
    if args.demo:
        _load_demo()
    if first_admin.is_needed():
        address = f"{settings.SHOAL_URL or local}{first_admin.link()}"
        say(_("There is no admin yet. Make one at {address}").format(address=address))
    with pool:
        say(_("Shoal is at {address} (Ctrl+C stops it)").format(address=f"{local}/"))
        site.run()
    return 0


def _load_demo() -> None:
    from fisheries.accounts.users import demo_users
    from fisheries.assessments import demo

    users, passwords = demo_users()
    if passwords:
        say(_("Demo users and their passwords, shown only this once:"))
        for name, password in passwords.items():
            say(f"  {name:<12} {password}")
        say(_("Assessing the demo's stocks. The first time, this can take a few minutes."))
    else:
        say(_("The demo's users exist. To set a new password: shoal manage changepassword NAME"))
    demo.load(users)
