"""Reads XLSX, XLS and ODS workbooks."""

import io

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fisheries.tables.cells import Grid
from fisheries.tables.errors import ReadError


def read_workbook(content: bytes) -> list[Grid]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return [
            Grid.from_rows(
                sheet.name,
                book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False),
                hidden=sheet.visible != SheetVisibleEnum.Visible,
            )
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]
    except ReadError:
        raise
    except Exception:
        raise ReadError("The workbook is damaged. Save it again as XLSX or CSV.") from None
