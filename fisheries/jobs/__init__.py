"""Runs assessments in the background.

The assessment's row is the job (`claims`). Huey carries its id to a worker (`queue`), which computes
it in a child process (`runner`) while its pool keeps the claim alive (`workers`).
"""

from fisheries.jobs.queue import enqueue

__all__ = ["enqueue"]
