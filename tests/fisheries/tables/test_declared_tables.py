import pandas as pd
import pytest

from fisheries.tables import ReadError, ReadOptions, read_table
from plugins.tablespecs import Column, TableSpec

TAGS = TableSpec(
    "tags",
    "Tag returns",
    (
        Column("released", "Date of release", "date"),
        Column("release_length_cm", "Length at release", "length", ("L1",)),
        Column("recapture_length_cm", "Length at recapture", "length", ("L2",)),
        Column("weight_g", "Weight", "weight", required=False),
        Column("tag", "Tag", "text", required=False),
    ),
)


def tags(text, **options):
    return read_table(text.encode(), "tags.csv", TAGS, ReadOptions(**options))


@pytest.mark.parametrize(
    "header",
    [
        "released;release_length_mm;recapture_length_mm",
        "Tagging in 2024\n\nRelease date;Length at release (mm);Recapture length [mm]",
        "Lengths in mm\nDate of release;L1;L2",
        "Released;L1;L2\n;mm;mm",
    ],
)
def test_columns_are_found_by_name_label_or_alias(header):
    frame, _ = tags(f"{header}\n20/01/2024;125,5;180\nMean;125,5;180")
    assert frame.iloc[:, :3].values.tolist() == [[pd.Timestamp("2024-01-20"), 12.55, 18]]
    assert list(frame) == [column.name for column in TAGS.columns]


def test_a_row_that_lacks_a_needed_value_is_named():
    frame, findings = tags("released,L1 (cm),L2 (cm),Poids (kg)\n2024-01-20,12,18,0.1\n2024-01-20,12,lost,")
    assert frame["weight_g"].tolist() == [100]
    assert 'row 3 ("lost")' in findings[0].message


def test_units_and_columns_are_asked():
    file = "released,L1,Second\n2024-01-20,12,18"
    with pytest.raises(ReadError, match="--column recapture_length_cm="):
        tags(file)
    with pytest.raises(ReadError, match="--length-unit"):
        tags(file, columns={"recapture_length_cm": "Second"})
    assert tags(file, columns={"recapture_length_cm": "Second"}, length_unit="cm")[0].iloc[0, 2] == 18
