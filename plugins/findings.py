"""What Shoal tells a user about their data: findings, and the error for input it cannot use."""

from dataclasses import dataclass
from typing import Any, Literal

Severity = Literal["note", "warning", "error"]


@dataclass(frozen=True)
class Finding:
    """One remark, with its cause and its cure.

    `code` is stable and in kebab case. `blocking` says that the data cannot carry a verdict, which
    makes the status `unknown`.
    """

    code: str
    severity: Severity
    message: str
    blocking: bool = False

    def to_json(self) -> dict[str, Any]:
        fields: dict[str, Any] = {"code": self.code, "severity": self.severity, "message": self.message}
        return fields | {"blocking": True} if self.blocking else fields

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Finding":
        return cls(fields["code"], fields["severity"], fields["message"], fields.get("blocking", False))


class InputError(ValueError):
    """Input that cannot be used. The message gives the cause and the cure; the command exits 2."""
