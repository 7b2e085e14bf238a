"""Tables as people save them read like the clean one, or get a message that says why not."""

import bz2
import gzip
import io
import lzma

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fgnfast._files import source
from fgnfast._files.errors import FormatError

# test_series.py covers the warnings, which a faulty row may set off before its error.
pytestmark = pytest.mark.filterwarnings("ignore::fgnfast.DataWarning")
VALUES = np.round(np.random.default_rng(0).normal(500, 900, 400), 2)


def rows(template, spell=str):
    return "".join(template.format(i=i + 1, v=spell(v)) + "\n" for i, v in enumerate(VALUES))


def comma(value):
    return str(value).replace(".", ",")


def german(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


CSV = "year,level\n" + rows("{i},{v}")
ACCENTED = CSV.replace("level", "Höhe")
FORMS = {
    "plain": (rows("{v}"), None),
    "no final newline": (rows("{v}").strip(), None),
    "one header": ("level\n" + rows("{v}"), "LEVEL"),
    "one row": (",".join(map(str, VALUES)), None),
    "csv by name": (CSV, " Level "),
    "csv by number": (CSV, "2"),
    "no header": (rows("{i},{v}"), "2"),
    "semicolons": (CSV.replace(",", ";"), "level"),
    "tabs": (CSV.replace(",", "\t"), "level"),
    "padding tabs": ("year\tlevel\n" + rows("{i}\t\t{v}"), "level"),
    "bars": ("| year | level |\n|---|---|\n" + rows("| {i} | {v} |"), "level"),
    "comma and space": (CSV.replace(",", ", "), "level"),
    "trailing separators": (CSV.replace("\n", ",,\n"), "level"),
    "aligned": ("  year  water level\n------  -----\n" + rows("{i:6d} {v:>12}"), "water level"),
    "aligned with text": ("place     level\n" + rows("New York  {v}") + "", "level"),
    "decimal commas": ("year;level\n" + rows("{i};{v}", comma), "level"),
    "decimal commas alone": ("level\n" + rows("{v}", comma), None),
    "decimal commas, no header": (rows("{v}", comma), None),
    "decimal commas, aligned": (rows("{i} {v}", comma), "2"),
    "decimal commas, quoted": ("year,level\n" + rows('{i},"{v}"', comma), "level"),
    "german thousands": ("year;level\n" + rows("{i};{v}", german), "level"),
    "english thousands": ("year,level\n" + rows('{i},"{v}"', "{:,.2f}".format), "level"),
    "spaced thousands": (
        "year;level\n" + rows("{i};{v}", lambda v: german(v).replace(".", "\u202f")),
        "level",
    ),
    "signs": (rows("{v}", lambda v: f"{v:+}".replace("-", "\u2212")), None),
    "fortran": (rows("{v}", lambda v: f"{v:.8E}".replace("E", "D")), None),
    "quotes": ('"note, long","level"\n' + rows('"a ""b"", #c","{v}"'), None),
    "line breaks in quotes": ("note,level\n" + rows('"a ""b""\n3,4\r\nc",{v}'), "level"),
    "empty cells in a tsv": ("t\tnote\tlevel\tb\n" + rows("{i}\t\t{v}\t7"), "3"),
    "hash in cells": ("Sample #,Sensor #1,label\n" + rows("{i},{v},Run #1"), "sensor #1"),
    "hash before the value": ("t,label,v\n" + rows("{i},Run #1,{v}"), "v"),
    "other separators in text": ("t,a,b,v\n" + rows('{i},"X11; Linux",SYN|ACK,{v}'), "v"),
    "title with more commas": ("Nile, Roda, Egypt\n" + CSV, "level"),
    "zone after a time": (rows("2024-01-31 12:00:00 -0500 {v}"), None),
    "small bzip2 blocks": (bz2.compress(CSV.encode(), 1), "level"),
    "dates": ("time level\n" + rows("2024-01-31 12:00:00 {v}"), None),
    "dates in csv": ("time,level\n" + rows("31/01/2024 12:00,{v}"), None),
    "r table": ('"level"\n' + rows('"{i}" {v}'), "level"),
    "pandas series": (pd.Series(VALUES).to_csv(), "2"),
    "header of years": ("day,2020\n" + rows("{i},{v}"), "2020"),
    "units": ("year,level\nyr,cm\n" + rows("{i},{v}"), "level"),
    "title": ("Nile minima, 622 to 1284\nStation 12\n\n" + CSV, "level"),
    "padded title": ("Nile minima,\n,\n" + CSV, "level"),
    "excel hint": ("sep=;\n" + CSV.replace(",", ";"), "level"),
    "comments": ("# a; b\n% c\n" + CSV.replace("\n9,", " # note\n\n# d\n,\n9,"), "level"),
    "header in a comment": ("# year level\n" + rows("{i} {v}"), "level"),
    "crlf": (CSV.replace("\n", "\r\n"), "level"),
    "cr": (CSV.replace("\n", "\r"), "level"),
    "bom": (rows("{v}").encode("utf-8-sig"), None),
    **{
        name: (ACCENTED.encode(name), "HÖHE")
        for name in (
            "utf-8",
            "utf-16",
            "utf-16-le",
            "utf-16-be",
            "utf-32",
            "cp1252",
            "mac_roman",
            "cp850",
        )
    },
    "cp1251": (CSV.replace("level", "Уровень").encode("cp1251"), "уровень"),
    "gzip": (gzip.compress(CSV.encode("utf-16")), "level"),
    "bzip2": (bz2.compress(CSV.encode()), "level"),
    "xz": (lzma.compress(CSV.encode()), "level"),
    "npy": (npy(VALUES.astype(">f8")), None),
    "npy column": (npy(np.asfortranarray(np.c_[-VALUES, VALUES])), "2"),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("piece", [2**20, 61])
def test_every_form_reads_like_the_clean_file(read, monkeypatch, form, piece):
    monkeypatch.setattr(source, "PIECE", piece)
    np.testing.assert_array_equal(read(*FORMS[form]), VALUES)


def with_line(text, number, line):
    lines = text.splitlines()
    lines[number - 1] = line
    return "\r\n".join(lines)


@pytest.mark.parametrize("line", [3, 9, 350])
@pytest.mark.parametrize(
    ("row", "message"),
    [
        *[(f"7,{cell}", "a value is missing") for cell in ("", "NA", "nan", "#N/A", '""', "-")],
        ("7", "a value is missing"),
        ("7,-inf", "a value is infinite"),
        ("7,abc", "'abc' is not a number"),
        ("7,1.2.3", "'1.2.3' is not a number"),
        ("7,1e999", "'1e999' is too large"),
        ("7,1,5", "'7,1,5' has 3 fields"),
        ('7,"1,5"', "'1,5' is not a number with the decimal mark '.'"),
        ("Total,5", "it starts with 'Total'"),
    ],
)
def test_a_faulty_row_is_an_error_with_its_line(read, monkeypatch, line, row, message):
    monkeypatch.setattr(source, "PIECE", 61)
    with pytest.raises(FormatError, match=f"table: line {line}: {message}"):
        read(with_line(CSV, line, row), "level")


@pytest.mark.parametrize("line", [2, 350])
@pytest.mark.parametrize("cell", ["NA", "#N/A", "#SPILL!", "#N/D", "#VALEUR!", "12x", '""', "1 2"])
def test_a_fault_in_a_bare_column_is_never_skipped(read, line, cell):
    with pytest.raises(FormatError, match=f"line {line}: "):
        read(with_line(rows("{v}"), line, cell))


@pytest.mark.parametrize(
    ("content", "column", "message"),
    [
        (CSV, None, r"several columns hold numbers.*1 \('year'\), 2 \('level'\)"),
        (CSV, "depth", r"no column 'depth'; the columns are 1 \('year'\), 2 \('level'\)"),
        (CSV, "0", "no column '0'"),
        (CSV.replace("year", "LEVEL"), "Level", "several columns are named"),
        ("622,1157\n623,1088\n" * 20, None, 'ambiguous.*separator="," or decimal=","'),
        ("a;b\n" + "1;1,157\n2;987\n" * 20, "b", "'1,157' is ambiguous.*decimal="),
        ("a;b\n" + "1;1.157\n2;987\n" * 20, "b", "'1.157' is ambiguous.*decimal="),
        (with_line(rows("{i} {v} 3"), 9, "9 3"), "2", "line 9: '9 3' has 2 fields"),
        (with_line(CSV, 9, '9,"12'), "level", "quote is never closed"),
        ("t\ta\tb\n" + "1\t604\t\n2\t\t-487\n" * 9, "2", "lines 3, 5, .*: values are missing"),
        ("1\t604\t\n2\t\t-487\n" * 9, "2", "lines 2, 4, .*: values are missing"),
        (pd.Series(VALUES + 1e5).to_csv(index=False), None, "line 1: '0' is ambiguous.*header"),
        ("name,2019,2020\n" + rows("a,{v},1.5"), "3", "line 1: '2020' is ambiguous"),
        ("# packets a second\n" + rows("{i},1104"), None, "comma may separate"),
        ("Packet counts\n" + "48,48\n60,55\n" * 20, None, "comma may separate"),
        (rows("{i:04},487"), None, "comma may separate"),
        ("day,load\n" + rows("{i},at {v}"), None, "counts the rows"),
        (npy(VALUES.reshape(4, 100)), "1", "one series a row"),
        ("", None, "no data"),
        ("# only a comment\n", None, "no data"),
        ("level\n", None, "no rows of numbers"),
        ("a,b\nc,d\ne,f\n", None, "no column holds numbers"),
        (bytes(range(256)) * 9, None, "binary"),
        (b"PK\x03\x04" + bytes(50), None, "spreadsheet"),
        (gzip.compress(CSV.encode())[:-40], "level", "cut short"),
        (gzip.compress(CSV.encode())[:-8] + bytes(8), "level", "damaged"),
        (CSV.encode("utf-16")[:-1], "level", "not valid UTF-16"),
        (npy(VALUES)[:-8], None, "cut short"),
        (npy(VALUES)[:20], None, "header is damaged"),
        (npy(np.array([None])), None, "not plain numbers"),
        (npy(np.c_[VALUES, VALUES]), None, "choose with `column`"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_unclear_files_get_a_reason(read, content, column, message):
    with pytest.raises(FormatError, match=message):
        read(content, column)


def test_options_settle_what_is_ambiguous(read):
    assert read("487.451\n500\n491.252\n").tolist() == [487.451, 500, 491.252]
    assert read("0e0\n" + "1000\n1001\n" * 9)[0] == 0
    pairs = "622,1157\n623,1088\n"
    assert read(pairs * 2, decimal=",").tolist() == [622.1157, 623.1088] * 2
    assert read(pairs * 2, "1", separator=",").tolist() == [622, 623] * 2
    assert read(pairs * 2, "2").tolist() == [1157, 1088] * 2
    assert read("a;b\n1;1.157\n2;987\n", "b", decimal=",").tolist() == [1157, 987]
    assert read("a;b\n1;1.157\n2;987\n", "b", decimal=".").tolist() == [1.157, 987]


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=3),
    st.sampled_from(",;\t| "),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_any_numbers_come_back_exactly(read, numbers, separator, newline):
    text = newline.join(
        [f"i{separator}x", *(f"{i}{separator}{x!r}" for i, x in enumerate(numbers))]
    )
    assert read(text, "x").tolist() == numbers


@given(st.text("019,.;- \t\n\n\r\"'#ea|", max_size=60), st.sampled_from([None, "2", "a"]))
def test_any_text_gives_finite_numbers_or_a_message(read, text, column):
    try:
        outcome = np.isfinite(read(text, column)).all()
    except FormatError as error:
        outcome = "table: " in str(error)
    assert outcome
