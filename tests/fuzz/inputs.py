"""What the fuzzer's bytes mean, and the valid inputs that it starts from.

The first byte says what the rest is: the bytes of a file if it is odd, or else a table with a byte for each
cell, which reaches the layouts far sooner. The second byte picks the options.
"""

import datetime as dt
import gzip
import re

from fisheries.tables import ReadOptions
from tests.fisheries.tables.files import archive, forms, workbook

COMMAS, FILE, SEMICOLONS, WORKBOOK = 2, 1, 0, 254  # a workbook is slow to read, so only one byte gives it
_WIDEST = 12  # libFuzzer likes long runs of one byte, and wide rows are slow to read
_LIKELY = """
0|1|2|3|4|5|7|12|13|14|15|16|20|21|12.5|13,5|1,250|1.250|-999|999|1e9|120|1850
10-12|12-14|14-16|16-18|40+|<5|10-|12 cm|1 kg|NA|Total|Mean|All|"|do|M|F|J|12 13 15|12, 13, 15
12-Oct|10-Aug|Dec-14
2024-01-20|2024-02-17|2024-10-12|2024-08-10|01/02/2024|20/01/24|02/13/2024|Jan-24|Mar-24|Jan|Feb|Mar|29 Feb|Q1
2022|2023|2024|45311|240120|240217|2004/05|2024.5|11/23|date|Date (yymmdd)|Year|Month|Day|Quarter|End date
cm|kg|n|No.|x|length_cm|TL|FL (mm)|L1|L2|Lower limit (mm)|Upper limit|Midpoint|weight_g|Weight|Catch (t)|Catch
Effort|Fishing days in month|species|Labeo rohita|Catla catla|Males|Females|Sex|Unit|Site|Site:|Gear|Mesh (mm)
Age|Gonad|Maturity|Temp|Length type|Frequency
"""
CELLS = [*("\n",) * 14, *("",) * 5, *re.split(r"[|\n]", _LIKELY.strip())]
OPTIONS = [
    {},
    {
        "length_unit": "cm",
        "weight_unit": "g",
        "catch_unit": "t",
        "date_order": "dmy",
        "year": 2023,
        "decimal": "point",
    },
    {
        "length_unit": "mm",
        "override_units": True,
        "classes": "lower",
        "date": "2024-01-01",
        "date_order": "ymd",
    },
    {"columns": {"length": "B", "count": "*"}, "length_unit": "cm", "max_length_cm": 100},
    {"species": "Labeo rohita", "length_type": "fork", "columns": {"date": "A"}},
]
# Valid tables, written in CELLS, with a slash after each row.
TABLES = [
    "date|length_cm|weight_g|Sex / 2024-01-20|12.5|20|M / 2024-01-20|14|21|F / 2024-02-17|13|NA|J",
    "Site:|x / date|species|length_cm|Age / 20/01/24|Labeo rohita|12|1 / ||13|2 / do|Catla catla|14|2",
    "Year|Month|Day|FL (mm)|Gear|Mesh (mm) / 2024|Jan|20|120|x|20 / 2024|Feb|3|120|x|20",
    "date|length_cm|Frequency / 2024-01-20|12|3 / 2024-01-20|13|5 / 2024-02-17|14|2 / Total||7",
    "date|length_cm|Males|Females / Jan-24|10-12|3|1 / Jan-24|12-14|5|2 / Mar-24|14-16|2|0",
    "length_cm|Jan-24|Mar-24|Total / 10-12|5|2|7 / 12-14|3|0|3 / 14-16|0|4|4 / 40+|1||1",
    "length_cm|2023|2024| / |Mar|Jan|Feb / 12|5|2|1 / 13|3|0|1 / 14|0|4|2",
    "Lower limit (mm)|Upper limit|2024-01-20|2024-02-17 / 12|14|5|2 / 14|16|3|1",
    "Month|10-12|12-14|14-16|Unit / Jan-24|5|3|0|cm / Mar-24|2|0|4|cm",
    "length_cm / 2024-01-20|2024-02-17 / 12.5|14 / 12|13 / 12.5|21 / 20|12.5 / 13|",
    "Year|Catch (t)|Effort / 2022|120|20 / 2023|14|21 / 2024|12.5|16",
    "Catch (t) / Year|Jan|Feb|Mar|Total / 2023|1|2|4|7 / 2024|3|1|1|5",
    "date|Catch (t)|Fishing days in month / 2024-01-20|12|14 / 2024-02-17|1|20",
    "date|length_cm|x / 2024-01-20|14|3 / 2024-01-20|12|7 / 2024-01-20|13|1 / 2024-01-20|16|3",
    "Date (yymmdd)|length_cm / 240120|12 13 15 / 240217|12, 13, 15",
    "Year|2023|2024| / Month|12|1|2 / Day|20|21|15 / length_cm / 12|5|2|1 / 13|3|0|1 / 14|0|4|2",
    "length_cm|Jan-24|Mar-24 / 10-Aug|5|2 / 12-Oct|3|0 / Dec-14|0|4 / 14-16|1|1",
]


def decode(data):
    """The file and the options that these bytes stand for."""
    kind, options = data[0], ReadOptions(**OPTIONS[data[1] % len(OPTIONS)])
    if kind % 2:
        return data[2:], options
    rows = [[]]
    for cell in (CELLS[byte % len(CELLS)] for byte in data[2:]):
        if cell == "\n":
            rows.append([])
        elif len(rows[-1]) < _WIDEST:
            rows[-1].append(cell)
    if kind == WORKBOOK:
        return workbook({"Sheet": [[_stored(cell) for cell in row] for row in rows]}), options
    return "\n".join(map(";,"[kind % 4 // 2].join, rows)).encode(), options


def _stored(cell):
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return dt.date.fromisoformat(cell)
    return float(cell) if re.fullmatch(r"-?\d+(\.\d+)?", cell) else cell


def seeds():
    coded = [
        bytes(CELLS.index(cell) for row in table.split(" / ") for cell in (*row.split("|"), "\n"))
        for table in TABLES
    ]
    yield from (bytes(start) + table for table in coded for start in ((SEMICOLONS, 0), (COMMAS, 1)))
    yield from (bytes([WORKBOOK, 1]) + table for table in (coded[0], coded[5], coded[-1]))
    fish = "date,length_cm,weight_g\r\n2024-01-20,12.5,21\r\n2024-02-17,14,30\r\n"
    rows = [line.split(",") for line in fish.split()]
    files = [
        *(text.encode() for name in ("row_forms.txt", "table_forms.txt") for text in forms(name).values()),
        fish.replace(",", "\t").encode("utf-16"),
        "espèce;taille (cm)\nmérou;12,5\nmérou;14\n".encode("cp1252"),
        "".join(["<table>", *("<tr><td>" + "<td>".join(row) for row in rows)]).encode(),
        gzip.compress(fish.encode()),
        archive({"a.csv": "KEY,date\nk,2024-01-20", "b.csv": "length_cm,PARENT_KEY\n12,k\n14,k"}),
        workbook({"Fish": rows}),
    ]
    yield from (bytes([FILE, 0]) + file for file in files)
