"""What the columns of one table mean."""

from dataclasses import dataclass, field

from fisheries.tables.errors import ReadError
from fisheries.tables.layout.headers import Header


@dataclass(frozen=True)
class Panel:
    """Columns that make one record of each row, and what their headers say of every such record.

    A length table has a panel for each date: its column is the count, and its constant the date.
    """

    columns: dict[str, int] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Plan:
    """`shared` columns belong to every panel. `question` must be answered before the table is read."""

    layout: str
    headers: tuple[Header, ...]
    shared: dict[str, int]
    panels: tuple[Panel, ...] = (Panel(),)
    question: ReadError | None = None
    numeric: tuple[int, ...] = ()  # of a plugin's table, whose columns have roles of their own

    def columns_of(self, *roles: str) -> list[int]:
        groups = (self.shared, *(panel.columns for panel in self.panels))
        return [group[role] for group in groups for role in roles if role in group]

    @property
    def used(self) -> set[int]:
        return {
            *self.shared.values(),
            *(column for panel in self.panels for column in panel.columns.values()),
        }

    @property
    def keys(self) -> list[int]:
        """The columns that hold a number in a row of data."""
        if self.numeric:
            return list(self.numeric)
        if self.layout == "landings":
            return self.columns_of("catch", "effort")
        return self.columns_of("length") or self.columns_of("count")

    @property
    def score(self) -> float:
        """How much of the headers was understood, to choose among rows that might be the header."""
        used = [self.headers[column] for column in self.used]
        dated = sum(
            len(panel.constants) + len(panel.constants.get("date", "")) / 100 for panel in self.panels
        )
        units = sum(bool(header.unit) for header in used if header.role != "count")
        return sum(1 + header.rank / 20 for header in used) + dated / 2 + units / 2 - bool(self.question) / 4
