import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workflows.cli.notebook import as_frame
from workflows.tables.csv_files import read_table, write_table
from workflows.tables.files import file_stem
from workflows.tables.kinds import ERRORS, WINDOWS
from workflows.tables.table import Tables

texts = st.text(
    st.sampled_from("=+-@'\",\n\r 01e/.Aa") | st.characters(codec="utf-8", exclude_characters="\0"), min_size=1
)


@given(st.lists(st.tuples(texts, st.integers(-999, 999), st.booleans()), min_size=1, max_size=5))
def test_any_text_comes_back_and_is_never_a_formula(tmp_path_factory, values):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    rows = [ERRORS.row(id_, nusselt=number / 8, in_range=flag) for id_, number, flag in values]
    write_table(path, ERRORS.table(rows))
    assert read_table(path, ERRORS).rows() == rows
    frame = as_frame(read_table(path, ERRORS))
    assert list(zip(frame.id, 8 * frame.nusselt, frame.in_range, strict=True)) == values
    with path.open(encoding="utf-8", newline="") as file:
        assert not any(row["id"].startswith(tuple("=+-@")) for row in csv.DictReader(file))


def test_a_misspelt_column_is_an_error_even_with_no_rows():
    with pytest.raises(KeyError, match="no column 'modle'"):
        Tables().windows.rows(modle="cfd")


def test_a_list_of_temperatures_comes_back_as_numbers(tmp_path):
    write_table(tmp_path / "windows.csv", WINDOWS.table([WINDOWS.row("a", surfaces_c=[-13.5, 4.25]), WINDOWS.row("b")]))
    assert ",-13.5000 4.2500," in (tmp_path / "windows.csv").read_text()
    assert read_table(tmp_path / "windows.csv", WINDOWS).cells("surfaces_c") == [[-13.5, 4.25], None]


@given(texts, texts)
def test_file_names_are_safe_and_distinct(first, second):
    assert set(file_stem(first)) <= set("abcdefghijklmnopqrstuvwxyz0123456789._-")
    assert file_stem(first)[0] not in ".-"
    assert (file_stem(first) == file_stem(second)) == (first == second)
