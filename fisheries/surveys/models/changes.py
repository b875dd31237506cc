"""A cheap record of which data has changed, so that nothing scans specimens to find out."""

from django.db import models


class DataChange(models.Model):
    """How often the data that assessments read has changed for a species, a site and a month.

    Rows are never removed and `count` only rises, so the sum over a stock's rows differs exactly when
    something was written in between, deletions included.
    """

    class Kind(models.TextChoices):
        FISH = "fish"
        LANDINGS = "landings"

    species = models.ForeignKey("surveys.Species", models.CASCADE, related_name="changes", db_index=False)
    site = models.ForeignKey("surveys.Site", models.CASCADE, related_name="changes")
    month = models.DateField()  # its first day
    kind = models.CharField(max_length=8, choices=Kind)
    count = models.PositiveBigIntegerField(default=0)
    changed_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["species", "site", "month", "kind"], name="one_change_counter")
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.month:%Y-%m}: {self.count}"
