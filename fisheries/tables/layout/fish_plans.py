"""Recognises the layouts that hold lengths."""

import numpy as np

from fisheries.tables.errors import ReadError
from fisheries.tables.layout.headers import Header, column_names, looks_like_length
from fisheries.tables.layout.months import with_month_headers
from fisheries.tables.layout.plan import Panel, Plan
from fisheries.tables.layout.probe import Probe, first_number
from fisheries.tables.layout.roles import Candidates
from fisheries.tables.options import NO_COLUMN, ReadOptions
from fisheries.tables.text import listed, quoted
from fisheries.tables.values.classes import parse_span
from fisheries.tables.values.dates import parse_date
from fisheries.tables.vocabulary import UNITS, is_binomial, is_total
from plugins.language import _

_TYPE_ORDER = ("total", "", "fork", "standard", "carapace", "mantle")
_BOUNDS = ("", "mid", "class", "lower", "upper")
_BOUNDS_IF_COUNTED = ("mid", "", "class", "lower", "upper")
_OF_LANDINGS = {"catch", "catch_unit", "effort", "effort_unit", "end", "fishing_days"}
_OF_ONE_FISH = {"weight", "gonad", "age", "count"}
_MAY_COUNT = ("", "count", "site", "gear", "mesh", "catch")
_EXTREMES = {"min", "max", "minimum", "maximum"}
_OVER_COUNTS = ("", "count", "length", "date", "month", "year", "catch", "survey", "sex")
_IF_DATES = _(
    "If they are months, give --year instead. If they are dates, write each in one cell, as 2024-01-20."
)


class FishPlanner:
    """A date heads each of the `dated` columns, and a number or a range each of the `labelled`."""

    def __init__(
        self, headers: tuple[Header, ...], found: Candidates, probe: Probe, options: ReadOptions
    ) -> None:
        self.headers = with_month_headers(headers, year_given=bool(options.year))
        self.found = {role: columns for role, columns in found.items() if role not in _OF_LANDINGS}
        self.probe = probe
        self.options = options
        self.dated = [c for c, header in enumerate(self.headers) if header.date and self._holds_counts(c)]
        self.labelled = [
            c for c, h in enumerate(self.headers) if h.label and not h.date and h.role in _OVER_COUNTS
        ]

    def plan(self) -> Plan | None:
        spread = {*self.dated, *(self.labelled if len(self.labelled) > 1 else ())}
        lengths = [c for c in self.found.get("length", []) if c not in spread and not self.probe.is_empty(c)]
        lengths = self._best_lengths(lengths) or self._unnamed_lengths(spread)
        if lengths and (self.dated or "count" in self.found) and (upper := self._upper_limits(lengths[0])):
            self.found["length_upper"], lengths = upper, lengths[:1]
        if len(lengths) > 1:
            return self._side_by_side(lengths)
        if lengths:
            return self._by_length(lengths[0])
        if self.dated:
            named = [column for column in self.dated if self.headers[column].role == "length"]
            return self._side_by_side(named or self.dated)
        return self._across() if len(self.labelled) > 1 else None

    def _holds_counts(self, column: int) -> bool:
        header = self.headers[column]
        skipped = header.is_total or "%" in header.words or header.role not in _OVER_COUNTS
        return not skipped and (self.probe.has_numbers(column) or self.probe.is_empty(column))

    def _shared(self, *without: str, besides: list[int] | None = None) -> dict[str, int]:
        free = {role: [c for c in found if c not in (besides or ())] for role, found in self.found.items()}
        return {role: columns[0] for role, columns in free.items() if columns and role not in without}

    def _best_lengths(self, columns: list[int]) -> list[int]:
        """The length columns that nothing sets apart. Total length comes before the other types."""
        bounds = _BOUNDS_IF_COUNTED if self.dated or "count" in self.found else _BOUNDS

        def order(column: int) -> tuple[int, ...]:
            header = self.headers[column]
            unwanted = self.options.length_type not in (None, header.length_type)
            return unwanted, -header.rank, _TYPE_ORDER.index(header.length_type), bounds.index(header.bound)

        first = min(map(order, columns), default=())
        best = sorted(column for column in columns if order(column) == first)
        units = {self.headers[column].unit for column in best}
        wordings = {self.headers[column].words.difference(UNITS) for column in best}
        if len(units) == len(best) > len(wordings) == 1:  # one length, in several units
            return [max(best, key=lambda column: (self.probe.size(column), bool(self.headers[column].unit)))]
        return best

    def _upper_limits(self, lower: int) -> list[int]:
        """The next column of lengths, or with no header, if each value reaches the class below it."""
        first = self.headers[lower]
        return [
            column
            for column, header in list(enumerate(self.headers))[lower + 1 : lower + 3]
            if (not header.text or (header.role, header.length_type) == ("length", first.length_type))
            and "mid" not in (first.bound, header.bound)
            and self.probe.are_limits(lower, column)
        ]

    def _unnamed_lengths(self, spread: set[int]) -> list[int]:
        """A table's first column of rising numbers is its classes, whatever its header."""
        if "length" in self.options.columns or (len(self.labelled) > 1 and not self.dated):
            return []
        counts = self.dated or self.found.get("count", [])
        for column in range(min(counts, default=0)):
            header = self.headers[column]
            if column not in spread and header.role in ("", "date", "month") and self._holds_classes(column):
                self.found = {role: [c for c in found if c != column] for role, found in self.found.items()}
                self.headers = (*self.headers[:column], header.as_role("length"), *self.headers[column + 1 :])
                return [column]
        return []

    def _holds_classes(self, column: int) -> bool:
        probe = self.probe
        if not probe.has_numbers(column):
            return False
        if self.headers[column].bound in ("mid", "lower") or probe.share(column, parse_span) > 0.5:
            return True
        numbering = probe.is_serial(column) and probe.values(column)[0] == 1
        return bool(self.dated) and probe.is_ladder(column) and not (numbering and self._raw(self.dated))

    def _raw(self, columns: list[int]) -> bool:
        """Whether these columns hold lengths rather than counts, which have zeros and ones."""
        values = np.concatenate([self.probe.values(column) for column in columns])
        return bool(values.size and values.min() > 0 and (values.min() > 2 or (values % 1).any()))

    def _by_length(self, length: int) -> Plan | None:
        header = self.headers[length]
        if header.pieces and looks_like_length(header.pieces[-1]) and not self.options.columns.get("length"):
            return None  # a row of data, not a header
        if header.term and header.words & _EXTREMES and not self._is_class_limit(length):
            return None  # a summary of each sample
        counts = self._count_columns(length)
        shared = self._shared(*(_OF_ONE_FISH if counts else ()), besides=counts) | {"length": length}
        if header.bound == "lower":
            after = [
                c for c in (length + 1, length + 2) if c < len(self.headers) and self.probe.has_numbers(c)
            ]
            if upper := [column for column in after if self.headers[column].bound == "upper"]:
                shared.setdefault("length_upper", upper[0])
        if counts:
            panels = tuple(Panel({"count": column}, self._constants(column)) for column in counts)
            return Plan("table" if self.headers[counts[0]].date else "counts", self.headers, shared, panels)
        if "count" in shared:
            return Plan("counts", self.headers, shared)
        if more := self._unheaded_lengths(length):
            if all(self.probe.starts_with_date(column) for column in (length, *more)):
                return None  # a title above the headers
            headers = tuple(header if c in more else own for c, own in enumerate(self.headers))
            return self._fish_across([length, *more], headers, shared)
        return Plan("fish", self.headers, shared, question=self._which_count(shared))

    def _is_class_limit(self, column: int) -> bool:
        averaged = any(header.words & {"mean", "average"} and not header.role for header in self.headers)
        return self.probe.is_ladder(column, least=3) and not averaged

    def _count_columns(self, length: int) -> list[int]:
        """The columns of a table, each of one date or one sex."""
        if self.options.columns.get("count", "*") != "*":
            return []
        dated = [column for column in self.dated if column != length]
        monthly = [column for column in dated if getattr(parse_date(self.headers[column].date), "month", 0)]
        if len(dated) > 1 or (dated and not self.found.keys() & {"date", "month", "weight"}):
            return monthly or dated
        sexed = [c for c, h in enumerate(self.headers) if h.sex and c != length and self._holds_counts(c)]
        if len({self.headers[column].sex for column in sexed}) > 1:
            return sexed
        spare = self._spare_counts(length)
        if "count" in self.options.columns:
            return spare
        alone = len(spare) == 1 and not self.found.keys() & _OF_ONE_FISH and self.probe.is_ladder(length, 3)
        return spare if alone and is_total(self.headers[spare[0]].text) else []

    def _spare_counts(self, length: int) -> list[int]:
        """The columns of numbers to the right of the lengths that could be counts."""
        after = range(length + 1, len(self.headers) - self.probe.grid.joined)
        spare = [
            c
            for c in after
            if self.headers[c].role in _MAY_COUNT and not self.headers[c].text.startswith("_")
        ]
        spare = [column for column in spare if self.probe.has_numbers(column)]
        return [column for column in spare if not self.headers[column].is_total] or spare

    def _which_count(self, shared: dict[str, int]) -> ReadError | None:
        """Classes beside columns of numbers are a table, and must not be read as one fish a row."""
        length, probe = shared["length"], self.probe
        if "count" in self.options.columns or "weight" in shared:
            return None
        spare = [column for column in self._spare_counts(length) if column not in shared.values()]
        spare = [c for c in spare if len(set(probe.texts(c))) > 1 and not probe.is_serial(c)]
        classed = self.headers[length].bound or probe.share(length, parse_span) > 0.5
        if not probe.is_ladder(length, least=2 if classed or len(self.labelled) > 1 else 4):
            spare = [c for c in spare if probe.is_sorted(length) and self._looks_counted(c, length)]
        if not (names := [column_names(self.headers)[column] for column in spare]):
            return None
        return ReadError(
            _(
                "The lengths run in order like the classes of a table, but {headers} cannot be told as "
                "dates or as counts. Say which column is the number of fish: * for all of them, or none if "
                "each row is one fish."
            ).format(headers=listed(map(quoted, names))),
            "columns.count",
            [*names, "*", NO_COLUMN],
            names[0] if len(names) == 1 else "*",
            then=_IF_DATES if self.labelled else "",
        )

    def _looks_counted(self, column: int, length: int) -> bool:
        """Headed as a count, or whole numbers from 0 or 1 up, straight after the lengths."""
        values = self.probe.values(column)
        tallied = column == length + 1 and len(values) > 4 and values.min() <= 1 and not (values % 1).any()
        return self.headers[column].role == "count" or bool(tallied)

    def _unheaded_lengths(self, length: int) -> list[int]:
        """The columns with no header that carry on a row of lengths."""
        more: list[int] = []
        for column in range(length + 1, len(self.headers)):
            if self.headers[column].text or not self.probe.has_numbers(column):
                break
            more.append(column)
        values = [self.probe.values(column) for column in (length, *more)]
        if len(more) < 2 or not self.probe.has_numbers(length) or not all(map(len, values)):
            return []
        middle, *others = map(np.median, values)
        return more if all(middle / 2 < other < middle * 2 for other in others) and self._raw(more) else []

    def _constants(self, column: int) -> dict[str, str]:
        header = self.headers[column]
        species = next((piece for piece in header.pieces if is_binomial(piece)), "")
        known = {"date": header.date, "sex": header.sex, "species": species}
        return {role: text for role, text in known.items() if text} or {"survey": header.text}

    def _side_by_side(self, lengths: list[int]) -> Plan | None:
        """Several columns of lengths, each with its own date, sex or weights."""
        own = {role: sorted(found) for role, found in self.found.items() if len(found) == len(lengths)}
        own = {role: found for role, found in own.items() if not set(found) & set(lengths)}
        own = own if len(lengths) > 1 else {role: own[role] for role in own.keys() & _OF_ONE_FISH}
        shared = self._shared("length", *own, besides=lengths)
        panels = []
        for place, column in enumerate(lengths):
            constants = self._constants(column)
            constants.pop("survey", None)
            panels.append(
                Panel({role: found[place] for role, found in own.items()} | {"length": column}, constants)
            )
        named = self.headers[lengths[0]].role == "length"
        if not named and not self._is_bare_lengths(lengths, shared):
            return None
        names = [column_names(self.headers)[column] for column in lengths]
        alike = len({frozenset(w for w in self.headers[c].words if not w.isdecimal()) for c in lengths}) == 1
        if shared.keys() & _OF_ONE_FISH or not (alike or all(panel.constants for panel in panels)):
            question = ReadError(
                _("There are several columns of lengths: {headers}.").format(
                    headers=listed(map(quoted, names))
                ),
                "columns.length",
                names,
                names[0],
            )
            return Plan("fish", self.headers, self._shared() | {"length": lengths[0]}, question=question)
        return Plan("counts" if "count" in own else "length-columns", self.headers, shared, tuple(panels))

    def _is_bare_lengths(self, columns: list[int], shared: dict[str, int]) -> bool:
        """Whether dates head columns of lengths, with nothing else beside them but a running number."""
        others = [c for c in range(max(columns)) if c not in columns and not self.probe.is_empty(c)]
        numbered = all(self.probe.is_serial(column) for column in others if column not in shared.values())
        return numbered and not shared.keys() & {"date", "year", "month"} and self._raw(columns)

    def _across(self) -> Plan | None:
        """Headers that are length classes, or that number the fish of each row."""
        columns = [column for column in self.labelled if self._holds_counts(column)]
        corner = self.headers[: min(columns, default=0)]
        if len(columns) < 2 or any(header.date or is_total(header.text) for header in corner):
            return None
        shared = self._shared("length", *_OF_ONE_FISH, besides=columns)
        labels = [self.headers[column].label for column in columns]
        if labels == [str(number + 1) for number in range(len(labels))] and self._raw(columns):
            if "weight" in self.found:
                return self._side_by_side(columns)
            return self._fish_across(columns, self.headers, shared)
        steps = np.diff(np.nan_to_num([first_number(label) for label in labels], neginf=0))
        if not ((steps > 0).all() or (steps < 0).all()) or not (shared or all(map(parse_span, labels))):
            return None
        panels = tuple(
            Panel({"count": c}, {"length": label}) for c, label in zip(columns, labels, strict=True)
        )
        return Plan("table-turned", self.headers, shared, panels)

    @staticmethod
    def _fish_across(columns: list[int], headers: tuple[Header, ...], shared: dict[str, int]) -> Plan:
        shared = {role: column for role, column in shared.items() if role != "length"}
        return Plan("length-columns", headers, shared, tuple(Panel({"length": column}) for column in columns))
