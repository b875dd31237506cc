"""The Django project and the `shoal` command."""

import os

# Here, because plugins translate their titles as they are imported.
if os.environ.get("SHOAL_LANGUAGE"):
    from fisheries.translation.choice import speak_as_set

    speak_as_set()
