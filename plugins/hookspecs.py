"""The hooks. Built-in and outside plugins (entry point group `shoal`) implement the same ones."""

from collections.abc import Iterable

import pluggy

from plugins.analysis import Analysis

hookspec = pluggy.HookspecMarker("shoal")
hookimpl = pluggy.HookimplMarker("shoal")


@hookspec
def shoal_analyses() -> Iterable[Analysis]:
    """Return the analyses that this plugin adds."""
    raise NotImplementedError
