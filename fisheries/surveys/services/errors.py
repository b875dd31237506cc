from plugins.findings import InputError


class Conflict(InputError):
    """The record is no longer as the user saw it, or its state does not allow this."""
