def test_dates_over_numbers_beside_one_column_of_weights():
    assert refusal("2024-01-20;2024-02-20;weight_g\n12;13;20\n14;12.5;21").option == "columns.length"
    assert refusal("1e9;12;weight_g\n2024-01-20;12;13;Gear;;13\n\n20/01/24;14;12.5\n").option
