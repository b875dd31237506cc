"""Fuzzes the reader with atheris, which is installed apart (`pip install atheris`; Linux and macOS).

    python tests/fuzz/fuzz_reader.py -max_total_time=300 -artifact_prefix=/tmp/

Any input must give a result or a ReadError. A first byte that is even makes the rest a table of likely
cells, which reaches the layouts. An odd one makes it the bytes of a file.
"""

import json
import sys
import warnings

import atheris
import numpy as np
import pandas  # noqa: F401  (imported here so that it is not instrumented)

with atheris.instrument_imports(include=["fisheries"]):
    from fisheries.tables import ReadError, ReadOptions, merge, outline, read
    from fisheries.tables.describing import describe

CELLS = [
    *("\n",) * 14,
    *("",) * 5,
    *(
        "0",
        "1",
        "2",
        "3",
        "12",
        "13",
        "14",
        "12.5",
        "13,5",
        "1,250",
        "1.250",
        "-999",
        "999",
        "1e9",
        "120",
        "1850",
    ),
    *(
        "10-12",
        "12-14",
        "40+",
        "<5",
        "10-",
        "12 cm",
        "1 kg",
        "NA",
        "Total",
        "Mean",
        "All",
        '"',
        "do",
        "M",
        "F",
        "J",
    ),
    *(
        "2024-01-20",
        "01/02/2024",
        "20/01/24",
        "02/13/2024",
        "Jan-24",
        "Feb",
        "29 Feb",
        "Q1",
        "2023",
        "2024",
        "45311",
    ),
    *(
        "2004/05",
        "2024.5",
        "11/23",
        "date",
        "Year",
        "Month",
        "Day",
        "Quarter",
        "End date",
        "cm",
        "kg",
        "n",
        "No.",
    ),
    *(
        "length_cm",
        "TL",
        "FL (mm)",
        "L1",
        "L2",
        "Lower limit (mm)",
        "Upper limit",
        "Midpoint",
        "weight_g",
        "Weight",
    ),
    *(
        "Catch (t)",
        "Catch",
        "Effort",
        "Fishing days in month",
        "species",
        "Labeo rohita",
        "Males",
        "Sex",
        "Unit",
    ),
    *("Site", "Site:", "Gear", "Mesh (mm)", "Age", "Gonad", "Maturity", "Temp", "Length type", "Frequency"),
]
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


def try_one(data):
    if len(data) < 3:
        return
    options, content = ReadOptions(**OPTIONS[data[1] % len(OPTIONS)]), data[2:]
    if data[0] % 2 == 0:
        separator = ";,"[data[0] % 4 // 2]
        text = separator.join(CELLS[byte % len(CELLS)] for byte in content)
        content = "\n".join(
            line.removeprefix(separator).removesuffix(separator) for line in text.split("\n")
        ).encode()
    try:
        outline(content, options=options)
        reading = read(content, options=options)
        json.dumps(reading.to_json(), allow_nan=False)
        describe(reading)
        assert (np.isfinite(reading.fish["length_cm"]) & (reading.fish["length_cm"] > 0)).all()
        merge([reading])
    except ReadError:
        pass
    except Exception:
        print("Failed on", content, options.model_dump(exclude_defaults=True), file=sys.stderr)
        raise


if __name__ == "__main__":
    warnings.simplefilter("error")
    atheris.Setup(sys.argv, try_one)
    atheris.Fuzz()
