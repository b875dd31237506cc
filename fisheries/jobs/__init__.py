"""Runs assessments in the background."""


def enqueue(pk: int) -> None:
    """The row is the job: a worker finds it there."""
