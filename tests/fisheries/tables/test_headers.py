import pytest

from fisheries.tables import ReadOptions, outline
from tests.fisheries.tables.files import THREE, column, fish, reading, refusal, said


@pytest.mark.parametrize(
    ("header", "cm", "kind"),
    [
        *(
            (name, 12, "")
            for name in ("length_cm", "LENGTH [CM]", "lengthcm", "Length in centimetres", "L (cm)")
        ),
        *(
            (name, 12, "")
            for name in ("Taille (cm)", "Talla cm", "Panjang ikan (cm)", "Size (cm)", "length..cm.")
        ),
        *(
            (name, 12, "total")
            for name in ("TL (cm)", "T.L. (cm)", "TLcm", "TotalLengthCm", "LT_cm", "CT (cm)")
        ),
        *(
            (name, 12, "total")
            for name in ("Longitud total (cm)", "Comprimento Total (cm)", "Panjang total (cm)")
        ),
        *((name, 12, "fork") for name in ("FL (cm)", "Longueur à la fourche (cm)", "Panjang cagak (cm)")),
        *(
            (name, 12, "fork")
            for name in ("Longitud horquilla (cm)", "Comprimento furcal (cm)", "forklength_cm")
        ),
        *((name, 1.2, "standard") for name in ("SL mm", "Comprimento padrão (mm)", "Std. length (mm)")),
        *((name, 1.2, "carapace") for name in ("CL (mm)", "Carapace length (mm)", "Carapace width (mm)")),
        ("Dorsal mantle length (mm)", 1.2, "mantle"),
        ("Length (in)", 30.48, ""),
        ("Length in mm", 1.2, ""),
        ("Length (m)", 1200, ""),
        ("Total length (to the nearest mm)", 1.2, "total"),
        ("Total length in cm (to the nearest mm)", 12, "total"),
        ("Length (0.1 cm)", 12, ""),
        ("fish/length_cm", 12, ""),
        ("group_xy12/fish-total_length_cm", 12, "total"),
        ("What is the length of the fish in cm?", 12, ""),
        ("Length / Longueur (cm)", 12, ""),
        ("Length of C. reba (cm)", 12, ""),
    ],
)
def test_length_headers(header, cm, kind):
    read = reading(f"date;{header}\n2024-01-20;12").fish
    assert read.loc[0, ["length_cm", "length_type"]].tolist() == [cm, kind]


@pytest.mark.parametrize(
    ("header", "grams"),
    [
        *(
            (name, 20)
            for name in ("BW (g)", "W(g)", "Wt_g", "Peso total (g)", "Berat (gram)", "Body mass (gm)")
        ),
        *(
            (name, 20)
            for name in ("Total weight (g)", "TW (g)", "Poids (gr)", "Bobot tubuh (g)", "Peso (gramas)")
        ),
        ("Weight (kg)", 20_000),
        *((name, None) for name in ("Liver weight (g)", "Sample weight (kg)", "Gonad weight (g)")),
        *((name, None) for name in ("Total catch weight (kg)", "Stomach content weight (g)")),
    ],
)
def test_weight_headers(header, grams):
    assert column(f"date;TL (cm);{header}\n2024-01-20;12;20", "weight_g") == [grams]


@pytest.mark.parametrize(
    "decoy",
    [
        *(
            "Head length (cm)",
            "Net length (m)",
            "Boat length (m)",
            "Mesh size (cm)",
            "Sample size",
            "Long",
            "Lat",
        ),
        *(
            "Mean length (cm)",
            "SL (cm)",
            "Fork length (cm)",
            "Size class",
            "Depth (m)",
            "No. of hooks",
            "Set",
        ),
        *(
            "Number of eggs",
            "Age class",
            "Year class",
            "Fish number",
            "Sample no",
            "Haul No.",
            "Tag number",
            "ID",
        ),
        *(
            "Body depth (cm)",
            "Girth (cm)",
            "Boat number",
            "Number of fishers",
            "Gill raker count",
            "Station No",
        ),
    ],
)
def test_other_columns_are_not_taken_for_length_or_count(decoy):
    assert (
        fish(
            f"{decoy},Date,Length (cm)\n7,2024-01-20,12.5\n3,2024-01-20,14\n3,2024-03-17,20.5".replace(
                "Length (cm)", "TL (cm)"
            )
        )
        == THREE
    )


@pytest.mark.parametrize(
    "header", ["No", "No.", "N°", "n", "Number", "#", "S/N", "Nº", "Sl. No.", "Sl No", "SL"]
)
def test_a_running_number_is_not_a_count_or_a_length(header):
    assert fish(f"{header},Date,Length (cm)\n1,2024-01-20,12.5\n2,2024-01-20,14\n3,2024-03-17,20.5") == THREE


@pytest.mark.parametrize(
    "header", ["n", "No.", "Number", "Frequency", "Effectif", "Jumlah (ekor)", "No. of fish", "f"]
)
def test_counts(header):
    assert column(
        f"Date,Length (cm),{header}\n2024-01-20,12,3\n2024-01-20,13,8\n2024-01-20,14,2", "count"
    ) == [3, 8, 2]


def test_a_sample_size_on_every_row_is_not_a_count():
    assert (
        column("date,n,length_cm\n" + "2024-01-20,3,12\n" * 3 + "2024-02-20,2,12\n" * 2, "count") == [1] * 5
    )


@pytest.mark.parametrize(
    "header",
    [
        "Date,Length\n,cm",
        "Date,Length\n(yyyy-mm-dd),(cm)",
        ",Length\nDate,Total (cm)",
        "Sample,Measurements\nDate,TL (cm)",
        "Date,Length (cm)\nFecha,Talla (cm)",
        "Lengths in cm\nDate,Length",
        "Unit:,cm\n\nDate,Length",
        ",cm\nDate,Length",
        "Length frequency data (cm),\nDate,Length",
        "Lake survey\nGillnets of 40 mm mesh\nAll lengths in cm; weights in g\n\nDate,Length",
        "Project,Lake survey\nLength,total\nBoats,3\n\nDate,Length (cm)",
    ],
)
def test_units_and_titles_around_the_header(header):
    assert fish(f"{header}\n2024-01-20,12.5\n2024-01-20,14\n2024-03-17,20.5") == THREE


@pytest.mark.parametrize(
    "title",
    [
        "Mesh size 40 mm",
        "Lengths to the nearest 1 mm",
        "Fish over 10 cm",
        "Mesh (mm):,40",
        "Lengths to the nearest mm",
    ],
)
def test_a_unit_of_something_else_is_not_the_unit_of_length(title):
    assert refusal(f"{title}\nDate,Length\n2024-01-20,12.5\n2024-01-20,14").option == "length_unit"


def test_total_length_is_preferred_and_never_mixed():
    file = "date,SL (cm),FL (cm),TL (cm)\n2024-01-20,10,11,12\n2024-01-20,20,21,"
    assert column(file, "length_cm") == [12]
    assert "row 3" in said(reading(file), "no-length")
    assert column(file, "length_cm", length_type="fork") == [11, 21]
    assert column("date,TL (cm),FL (cm)\n2024-01-20,,11", "length_type") == ["fork"]


def test_lengths_that_nothing_sets_apart_are_asked_about():
    file = "Weight (g),Length1 (cm),Length2 (cm)\n242,23.2,25.4\n290,24,26.3"
    assert refusal(file).choices == ("Length1 (cm)", "Length2 (cm)")
    assert column(file, "length_cm", columns={"length": "length2 (CM)"}) == [25.4, 26.3]


def test_an_unknown_header_is_asked_about_and_can_be_named():
    file = "Datum,Länge (cm)\n20.01.2024,12.5\n20.01.2024,14\n17.03.2024,20.5"
    question = refusal(file)
    assert (question.option, question.suggestion) == ("columns.length", "Länge (cm)")
    assert "--column length=" in str(question)
    assert fish(file, columns={"length": "Länge (cm)"}) == THREE
    assert 'no column "Size"' in str(refusal(file, columns={"length": "Size"}))
    assert "cannot be" in str(refusal(file, columns={"colour": "Datum"}))


def test_a_file_with_no_headers_is_read_by_column_letter():
    file = "2024-01-20,12.5\n2024-01-20,14\n2024-03-17,20.5"
    question = refusal(file)
    assert fish(file, columns={"length": question.suggestion}, length_unit="cm") == THREE


def test_a_role_can_be_left_unread():
    assert column("length_cm,weight\n12,20", "weight_g", columns={"weight": ""}) == [None]


def test_an_outline_needs_no_answers_and_ignores_dates():
    first = outline(b"Title\nLength,01/02/2024,01/03/2024\n10,1,2\n12,0,3")
    assert (first.layout, first.header_row, first.columns) == ("table", 2, {"length": "Length"})
    assert first.first_rows == (("10", "1", "2"), ("12", "0", "3"))
    assert outline(b"Length,Jan 2025\n10,1\n12,3").fingerprint == first.fingerprint
    unknown = outline(b"a,b\n1,2")
    assert (unknown.layout, unknown.headers) == ("unknown", ("a", "b"))
    assert (
        unknown.fingerprint == outline(b"a,b\n1,2", options=ReadOptions(columns={"length": "b"})).fingerprint
    )


def test_a_unit_tells_panjang_total_from_peso_total():
    assert reading("CT (cm),PT (g)\n12,20").fish.loc[0, ["length_cm", "weight_g"]].tolist() == [12, 20]
    assert reading("PT (cm),BT (g)\n12,20").fish.loc[0, ["length_cm", "weight_g"]].tolist() == [12, 20]


def test_one_length_in_two_units_is_read_once():
    assert column("TL (mm),TL (cm)\n125,12.5", "length_cm") == [12.5]
    assert column("Male TL (mm),Female TL (cm)\n125,14", "length_cm") == [12.5, 14]


def test_data_above_the_header_is_named():
    assert "row 1" in said(reading("2024-01-20,12\ndate,length_cm\n2024-01-20,13"), "rows-above-header")
