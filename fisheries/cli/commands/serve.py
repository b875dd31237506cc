"""Run the site on this machine, with its workers.

The database is created or brought up to date first. State lives in SHOAL_HOME.
"""

import argparse
import functools

from plugins.findings import InputError

say = functools.partial(print, flush=True)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="add three stocks, and a user for each role")
    parser.add_argument(
        "--port", type=int, default=8000, metavar="N", help="default 8000; 0 takes a free one"
    )


def run(args: argparse.Namespace) -> int:
    from fisheries.startup import setup_django

    if not 0 <= args.port <= 65535:
        raise InputError(f"There is no port {args.port}. Give one up to 65535, such as --port 8000.")
    setup_django()

    from django.conf import settings

    from fisheries import server
    from fisheries.accounts import first_admin
    from fisheries.jobs.workers import Pool

    site, pool = server.listen(args.port), Pool(settings.SHOAL_WORKERS)
    server.stop_on_termination()
    local = f"http://{server.HOST}:{site.effective_port}"
    say(f"Data folder: {settings.SHOAL_HOME}")
    if args.demo:
        _load_demo()
    if first_admin.is_needed():
        say(f"There is no admin yet. Make one at {settings.SHOAL_URL or local}{first_admin.link()}")
    with pool:
        say(f"Shoal is at {local}/ (Ctrl+C stops it)")
        site.run()
    return 0


def _load_demo() -> None:
    from fisheries.accounts.users import demo_users
    from fisheries.assessments import demo

    users, passwords = demo_users()
    if passwords:
        say("Demo users and their passwords, shown only this once:")
        for name, password in passwords.items():
            say(f"  {name:<12} {password}")
        say("Assessing the demo's stocks. The first time, this can take a few minutes.")
    else:
        say("The demo's users exist. To set a new password: shoal manage changepassword NAME")
    demo.load(users)
