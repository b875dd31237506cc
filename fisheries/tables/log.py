"""Gathers what the reader has to say while it reads."""

from dataclasses import dataclass, field

from plugins.findings import Finding


@dataclass
class Log:
    findings: list[Finding] = field(default_factory=list)
    understood: dict[str, str] = field(default_factory=dict)

    def note(self, code: str, message: str) -> None:
        self.add(Finding(code, "note", message))

    def warn(self, code: str, message: str) -> None:
        self.add(Finding(code, "warning", message))

    def add(self, finding: Finding) -> None:
        if finding not in self.findings:
            self.findings.append(finding)
