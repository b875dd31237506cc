"""Notices a length that was given in mm where cm was meant."""

from django.db.models import Max

from fisheries.surveys.models import LengthTally, Specimen

# No length of a life history, a rule or a table is this many times the longest fish. One in mm usually is.
_TIMES_THE_LONGEST = 3


def longest_if_far_below(length_cm: float, species_id: int) -> float | None:
    """The species' longest fish, in cm, if `length_cm` is too far above it to be believed."""
    longest = max(
        model.objects.usable().filter(species=species_id).aggregate(cm=Max(field))["cm"] or 0
        for model, field in ((Specimen, "length_cm"), (LengthTally, "upper_cm"))
    )
    return longest if longest and length_cm > _TIMES_THE_LONGEST * longest else None
