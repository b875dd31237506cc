"""The reader's error, which may be a question."""

from collections.abc import Iterable
from typing import Any

from fisheries.tables.text import either
from plugins.findings import InputError
from plugins.language import _


class ReadError(InputError):
    """A file that cannot be read as it stands.

    When `option` is set this is a question: set that field of ReadOptions and read again. `choices` is
    empty where the answer is free text. An option such as `columns.length` is a key of `columns`.
    `question` is the message without its command-line cure, for a page to show. `then` ends the cure.
    """

    def __init__(
        self,
        question: str,
        option: str = "",
        choices: Iterable[str] = (),
        suggestion: str = "",
        then: str = "",
    ) -> None:
        self.question = question
        self.option = option
        self.choices = tuple(choices)
        self.suggestion = suggestion
        super().__init__(f"{question} {self._cure()} {then}".strip() if option else question)

    @property
    def flag(self) -> str:
        """The command-line flag that answers the question."""
        return "--column" if "." in self.option else "--" + self.option.replace("_", "-")

    def to_json(self) -> dict[str, Any]:
        return {
            "question": self.question,
            "option": self.option or None,
            "choices": list(self.choices),
            "suggestion": self.suggestion or None,
        }

    def _cure(self) -> str:
        if "." in self.option:
            return _("Name the column with --column {role}=HEADER.").format(
                role=self.option.partition(".")[2]
            )
        if self.choices == ("yes",):
            return _("To go on as you asked, add {flag}.").format(flag=self.flag)
        if 0 < len(self.choices) <= 5 and all(choice.isalnum() for choice in self.choices):
            flags = either(f"{self.flag} {choice}" for choice in self.choices)
        else:
            example = {"date": "YYYY-MM-DD", "year": "YYYY", "max_length_cm": "CM"}.get(self.option, "NAME")
            flags = f"{self.flag} {example}"
        return _("Say which with {flags}.").format(flags=flags)
