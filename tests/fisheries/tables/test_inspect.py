import json

from fisheries.cli.main import main


def inspect(tmp_path, capsys, text, *flags):
    path = tmp_path / "survey.csv"
    path.write_text(text, encoding="utf-8")
    return main(["inspect", str(path), *flags]), *capsys.readouterr()


def test_text_tells_what_was_read_and_what_was_not(tmp_path, capsys):
    status, out, _ = inspect(
        tmp_path, capsys, "date,species,TL (mm)\n2024-01-20,Ro\x1b[2Jhu,125\n2024-01-20,,NA\n" + "\n" * 99
    )
    assert status == 0
    for expected in (
        "Samples   1, 2024-01-20",
        "mean 12.50 cm",
        "length unit mm",
        "####",
        "(no length): row 3",
    ):
        assert expected in out
    assert "\x1b" not in out


def test_landings_are_summed(tmp_path, capsys):
    assert "3,500 kg in all" in inspect(tmp_path, capsys, "Year,Catch (t)\n2004,1.5\n2005,2")[1]


def test_a_question_exits_2_and_its_flag_answers_it(tmp_path, capsys):
    text = "Day,Size\n01/02/2024,12"
    status, out, err = inspect(tmp_path, capsys, text, "--json", "--length-unit", "CM")
    assert (status, out) == (2, "")
    assert "--date-order dmy" in err
    out = inspect(tmp_path, capsys, text, "--json", "--length-unit", "cm", "--date-order", "dmy")[1]
    assert json.loads(out)["data"]["first_date"] == "2024-02-01"


def test_json_lists_every_row_set_aside(tmp_path, capsys):
    data = json.loads(inspect(tmp_path, capsys, "length_cm\n" + "12\nNA\n" * 300, "--json")[1])["data"]
    assert data["rows_set_aside"] == [{"sheet": "", "code": "no-length", "rows": list(range(3, 602, 2))}]
