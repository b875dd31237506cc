"""Run queued assessments, on this or any other machine.

Give it the site's DATABASE_URL and REDIS_URL. It needs no shared disk.
"""

import argparse
import contextlib
import time

from plugins.findings import InputError
from plugins.language import _


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--workers",
        type=int,
        metavar="N",
        help=_("assessments to run at once (default: SHOAL_WORKERS, or 1)"),
    )


def run(args: argparse.Namespace) -> int:
    from fisheries.startup import setup_django

    if args.workers is not None and args.workers < 1:
        raise InputError(_("A worker runs at least one assessment at a time. Give --workers 1 or more."))
    setup_django()

    from django.conf import settings

    from fisheries.jobs.workers import Pool
    from fisheries.server import stop_on_termination

    stop_on_termination()
    with contextlib.suppress(KeyboardInterrupt), Pool(args.workers or settings.SHOAL_WORKERS or 1):
        print(_("Waiting for assessments (Ctrl+C stops it)"), flush=True)
        while True:
            time.sleep(3600)
    return 0
