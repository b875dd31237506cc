"""Makes a record of each length in a cell that lists several."""

import numpy as np

from fisheries.tables.cells import Cells
from fisheries.tables.errors import ReadError
from fisheries.tables.layout.blocks import Block
from fisheries.tables.limits import check_shape
from fisheries.tables.log import Log
from fisheries.tables.text import name_rows, quoted
from fisheries.tables.values.numbers import LIST_MARK, is_list, plain_value
from plugins.language import _

_OF_ONE_FISH = ("weight", "gonad", "age")


def one_length_each(
    block: Block, rows: np.ndarray, fields: dict[str, Cells], log: Log
) -> tuple[np.ndarray, dict[str, Cells]]:
    """The records' rows and fields. The fish of one cell share its row, and all else in that row."""
    cells = fields.get("length")
    if cells is None or not any(map(is_list, cells.texts)):
        return rows, fields
    lists = [text.split(LIST_MARK) if is_list(text) else [text] for text in cells.texts]
    sizes = np.array([len(lengths) for lengths in lists])[cells.codes]
    check_shape(int(sizes.sum()), 1)
    if "count" in fields and (fields["count"].map(plain_value, float) == sizes).all():
        fields = fields | {"count": Cells.constant("1", len(rows))}
    else:
        _check_alone(block, rows, fields, sizes > 1, "count")
    for role in _OF_ONE_FISH:
        _check_alone(block, rows, fields, sizes > 1, role)
    log.note(
        "several-lengths",
        _("Each number was read as one fish where a cell has several lengths: {rows}.").format(
            rows=name_rows((rows[sizes > 1] + 1).tolist(), 12)
        ),
    )
    places = np.repeat(np.arange(len(rows)), sizes)
    texts = [length for code in cells.codes.tolist() for length in lists[code]]
    lengths = Cells.concat([Cells(np.arange(len(texts)), texts)])
    return rows[places], {role: own.take(places) for role, own in fields.items()} | {"length": lengths}


def _check_alone(
    block: Block, rows: np.ndarray, fields: dict[str, Cells], several: np.ndarray, role: str
) -> None:
    if role in fields and (beside := several & fields[role].filled).any():
        header = block.plan.headers[block.plan.columns_of(role)[0]]
        raise ReadError(
            _(
                "Row {row} has several lengths in one cell, and Shoal cannot tell which of them {header} "
                "belongs to. Give each length a row of its own, or leave that column unread with --column "
                "{role}=."
            ).format(row=rows[beside][0] + 1, header=quoted(header.text), role=role)
        )
