"""What commands print and write: JSON, a progress bar, and files."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from plugins.findings import InputError
from plugins.language import _


def print_json(content: Any) -> None:
    """In ASCII, which survives any console or pipe."""
    print(json.dumps(content, indent=2, allow_nan=False))


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """A bar on standard error. It shows only on a terminal, and only once the work has taken a second."""
    from tqdm import tqdm

    layout = "{desc:<18} {percentage:3.0f}%|{bar}| {elapsed}"
    with tqdm(total=1.0, delay=1, leave=False, disable=None, miniters=0, bar_format=layout) as bar:

        def show(step: str, share: float) -> None:
            bar.set_description_str(step, refresh=False)
            bar.update(max(min(share, 1.0) - bar.n, 0))

        yield show


def check_writable(path: Path, inputs: Iterable[Path]) -> None:
    """Refuse, before any long work, a path that cannot be written or that would replace an input."""
    if path.is_dir():
        message = _("{path} is a folder. Name a file, such as {example}.")
        raise InputError(message.format(path=path, example=path / "report.html"))
    if not path.parent.is_dir():
        message = _("There is no folder {folder}. Create it, or write to another one.")
        raise InputError(message.format(folder=path.parent))
    if path.exists() and any(given.exists() and path.samefile(given) for given in inputs):
        message = _("{path} is an input, and would be overwritten. Choose another name.")
        raise InputError(message.format(path=path))


def write(path: Path, text: str) -> None:
    try:
        path.write_text(text, encoding="utf-8")
    except OSError as error:
        message = _("{path} could not be written ({cause}). Choose another place.")
        raise InputError(message.format(path=path, cause=error.strerror)) from None
    print(_("Wrote {path}").format(path=path), file=sys.stderr)
