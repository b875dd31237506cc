"""The `shoal` command, except that an import of stalls.csv waits at the gate just before it commits."""

import sys

from django.db.models.signals import post_save

from fisheries.cli.main import main
from tests.fisheries.faults.faulty import Gate


def stall(instance, **_):
    from fisheries.surveys.models import ImportBatch, Specimen

    if isinstance(instance, ImportBatch) and (instance.file_name, instance.state) == (
        "stalls.csv",
        "imported",
    ):
        Gate().wait(Specimen.objects.filter(survey__batch=instance).count())


if __name__ == "__main__":
    post_save.connect(stall)
    sys.exit(main())
