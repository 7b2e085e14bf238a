"""Tables as services publish them, and as programs save them."""

import datetime
import io
import json

import numpy as np
import pandas as pd
import pytest

import fgnfast
from fgnfast import DataWarning
from fgnfast._files.errors import FormatError
from saving import workbook

N = 360
X = fgnfast.fgn(N, 0.75, method="exact", rng=4).round(3)
DAYS = pd.date_range("2001-01-01", periods=N)
DATED = pd.DataFrame({"day": DAYS, "flow": X})
MONTHS = list(pd.date_range("2001", periods=12, freq="MS").strftime("%b"))
YEARS = pd.DataFrame(X.reshape(-1, 12), pd.RangeIndex(1950, 1980, name="Year"), MONTHS)


def values_of(read, content, column=None, **options):
    return read(content, column, details=True, **options).values


def aligned(frame):
    return frame.to_csv(sep=" ", header=False, float_format="%.3f")


@pytest.mark.parametrize(
    "content",
    [
        " 1950 1979\n" + aligned(YEARS) + " -99.99\n Index of something\n https://example.org/2\n",
        "Anomalies in K\n" + YEARS.assign(**{"J-D": YEARS.mean(axis=1), "DJF": 0.1}).to_csv(),
        YEARS[::-1].to_csv(sep=";", decimal=","),
        aligned(YEARS.assign(annual=YEARS.mean(axis=1))),
        YEARS.to_parquet(),
        workbook([["Year", *MONTHS], *YEARS.reset_index().values.tolist(), ["Source: a survey"]]),
    ],
    ids=["first line and footer", "seasons", "newest first", "annual mean", "parquet", "workbook"],
)
@pytest.mark.parametrize("wrapped", [False, True])
def test_a_year_a_row_is_one_series_with_its_dates(read, content, wrapped):
    reading = read(content, details=True, wrapped=wrapped)
    np.testing.assert_array_equal(reading.values, X)
    assert reading.dates[[0, -1]].tolist() == [b"1950-01", b"1979-12"]


def test_a_year_that_is_absent_or_not_over(read):
    lines = aligned(YEARS.drop(1960)).splitlines()
    reading = read("\n".join([*lines, "1980 0.5 0.25"]), missing="gap", details=True)
    np.testing.assert_array_equal(reading.values, np.r_[X[:120], [np.nan] * 12, X[132:], 0.5, 0.25])
    np.testing.assert_array_equal(read(YEARS.to_csv(), "Mar"), X[2::12])


@pytest.mark.parametrize(
    "footer",
    ["Total,12.5", "Mean,0.1\nMax,3", "\nSource: the office of water, 2024", "End of file"],
)
@pytest.mark.parametrize("labels", [DAYS, np.arange(N), [f"site {k}" for k in range(N)]])
def test_a_footer_is_left_out_with_a_note(read, labels, footer):
    content = DATED.assign(day=labels).to_csv(index=False) + footer
    with pytest.warns(DataWarning, match="under the table left out"):
        np.testing.assert_array_equal(read(content, "flow"), X)


def test_words_within_a_table_are_no_footer(read):
    lines = DATED.to_csv(index=False).splitlines()
    with pytest.raises(FormatError, match="line 351: it starts with 'Total'"):
        read("\n".join([*lines[:350], "Total,3", *lines[350:]]))


@pytest.mark.parametrize(
    ("name", "spelling"), [("t", "%M:%S"), ("t", "%M:%S.%f"), ("mm:ss", "%M:%S")]
)
def test_minutes_and_seconds(read, name, spelling):
    times = pd.date_range("2000-01-01 00:57", periods=N, freq="s").strftime(spelling)
    table = pd.DataFrame({name: times, "x": X}).drop([50, 200])
    reading = read(table.to_csv(index=False), missing="gap", details=True)
    assert np.flatnonzero(np.isnan(reading.values)).tolist() == [50, 200]
    np.testing.assert_allclose(np.diff(reading.times), 1 / 86_400, rtol=1e-6)


def test_the_answer_of_prometheus(read):
    def answer(*jobs):
        samples = [[1.7e9 + 15 * k + 0.781, str(x)] for k, x in enumerate(X) if k != 9]
        result = [{"metric": {"job": job}, "values": samples} for job in jobs]
        return json.dumps({"status": "success", "data": {"resultType": "matrix", "result": result}})

    right = np.where(np.arange(N) == 9, np.nan, X)
    np.testing.assert_array_equal(values_of(read, answer("a"), missing="gap"), right)
    each = read(answer("a", "b"), by="metric", missing="gap", details=True)
    np.testing.assert_array_equal(each["{job=b}"].values, right)
    with pytest.warns(DataWarning, match="several series"):
        read(answer("a", "b"))


@pytest.mark.parametrize("separator", [",", "\t", " "])
def test_ditto_marks(read, separator):
    sites = ["north" if k == 0 else "south" if k == 200 else '"' for k in range(N)]
    rows = [separator.join(map(str, row)) for row in zip(sites, X, strict=True)]
    each = read("\n".join([f"site{separator}flow", *rows]), by="site")
    assert {site: own.tolist() for site, own in each.items()} == {
        "north": X[:200].tolist(),
        "south": X[200:].tolist(),
    }


def test_blank_lines_in_a_lone_column(read):
    content = "\n".join(["flow", *("" if k in (7, 90) else str(x) for k, x in enumerate(X))])
    assert np.flatnonzero(np.isnan(values_of(read, content, missing="gap"))).tolist() == [7, 90]
    with pytest.warns(DataWarning, match="blank lines 9 and 92 skipped"):
        assert read(content).size == N - 2
    np.testing.assert_array_equal(read("\n\n".join(map(str, X)), missing="gap"), X)


def test_headers_that_seem_too_short(read):
    rows = [f"{k}\t{-x}\t{x}" for k, x in enumerate(X, 1)]
    np.testing.assert_array_equal(read("\n".join(["rain\tflow", *rows]), "flow"), X)
    spaced = [row.replace("\t", " ") for row in rows]
    np.testing.assert_array_equal(read("\n".join(["day #trades vol", *spaced]), "vol"), X)


def test_columns_that_start_late_are_offered(read):
    late = np.where(np.arange(N) < 320, np.nan, X)
    table = pd.DataFrame({"first": X, "late": late, "never": np.nan})
    for content in (table.to_csv(index=False), table.to_parquet(), table.to_json(orient="records")):
        with pytest.raises(FormatError, match=r"one of 1 \('first'\), 2 \('late'\)"):
            read(content)
        np.testing.assert_array_equal(values_of(read, content, "late"), X[320:])


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame({"day": 51_000 + np.arange(N), "flow": X}),
        pd.DataFrame({"year": DAYS.year, "doy": DAYS.day_of_year, "flow": X}),
        pd.DataFrame({"date": DAYS.shift(200).strftime("%Y%j"), "flow": X}),
        pd.DataFrame(
            {"week": pd.date_range("2001", periods=N, freq="W").strftime("%G%V"), "flow": X}
        ),
    ],
    ids=["day numbers", "year and day", "YYYYDDD", "YYYYWW"],
)
def test_numbers_that_say_when_show_the_true_gaps_alone(read, table):
    np.testing.assert_array_equal(read(table.to_csv(index=False), "flow", missing="gap"), X)
    found = values_of(read, table.drop([30, 31]).to_csv(index=False), "flow", missing="gap")
    assert np.flatnonzero(np.isnan(found)).tolist() == [30, 31]


def test_rows_that_json_keys(read):
    content = DATED[["flow"]].drop([30, 31]).to_json()
    assert np.flatnonzero(np.isnan(values_of(read, content, missing="gap"))).tolist() == [30, 31]


class TestParquet:
    def test_a_range_of_years_that_falls(self, read):
        table = pd.DataFrame({"x": X[::-1]}, pd.RangeIndex(2020, 2020 - N, -1, name="year"))
        np.testing.assert_array_equal(values_of(read, table.to_parquet()), X)

    def test_a_page_that_fails_its_checksum(self, read):
        options = {"write_page_checksum": True, "compression": None, "use_dictionary": False}
        content = DATED[["flow"]].to_parquet(**options)
        np.testing.assert_array_equal(read(content), X)
        with pytest.raises(FormatError, match="damaged"):
            read(content.replace(X[100:102].tobytes(), X[102:104].tobytes()))


class TestWorkbooks:
    def test_dates_before_1900(self, read):
        days = pd.date_range("1899-06-01", periods=N)
        rows = [[day.date(), x] for day, x in zip(days, X, strict=True)]
        reading = read(
            workbook([["day", "flow"], *rows[:20], *rows[21:]]), missing="gap", details=True
        )
        np.testing.assert_array_equal(reading.times, (days - pd.Timestamp(0)).days)
        assert np.flatnonzero(np.isnan(reading.values)).tolist() == [20]

    def test_a_merged_number_holds_for_all_its_rows(self, read):
        rows = [["id", "flow"], *([1 + k // 180, x] for k, x in enumerate(X))]

        def merge(sheet):
            sheet.merge_cells("A2:A181")
            sheet.merge_cells("A182:A361")

        np.testing.assert_array_equal(read(workbook(rows, merge), by="id")["2"], X[180:])

    def test_a_formula_without_a_value_is_no_gap(self, read):
        rows = [[datetime.date(2000, 1, 1) + datetime.timedelta(k), x] for k, x in enumerate(X)]
        rows[40][1] = "=B40+1"
        with pytest.raises(FormatError, match=r"line 41: a formula .* Open the workbook"):
            read(workbook(rows), missing="gap")


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "odd",
    [
        '{"a": 1, "x": 7, "s": "b"}',
        '{"x": 7, "a": 1, "s": "b"}',
        '{"a": 1, "s": 3, "x": 7}',
        '{"a": 1, "x": 7}',
        '{"a": 1,"x":7, "s": "}{"}',
        '{"a": 1, "x": 7, "s": ", \\"x\\": 3"}',
        '{"a": {"a": 2, "x": 3}, "x": 7, "s": [1, 2]}',
    ],
)
def test_one_record_that_is_unlike_the_others(read, odd, ending):
    lines = [json.dumps({"a": 0, "x": x, "s": "b"}) for x in X.tolist()]
    lines[100] = odd
    found = values_of(read, (ending.join(lines) + ending).encode(), "x")
    np.testing.assert_array_equal(found, [json.loads(line)["x"] for line in lines])


def test_json_lines_in_many_pieces(read):
    """Fields that start late, change their type or nest are the same as in one array."""
    records = [{"x": float(x)} for x in np.tile(X, 40)]
    records[9000] = {"x": None, "tag": {"name": "a\nb"}}
    records[12_000] = {"x": "1.5", "late": 2**60 + 1}
    lines = io.StringIO()
    for record in records:
        print(json.dumps(record), file=lines)
    found = values_of(read, lines.getvalue(), "x", missing="gap")
    np.testing.assert_array_equal(
        found, [float(own["x"] if own["x"] is not None else "nan") for own in records]
    )
    with pytest.raises(FormatError, match=f"line {len(records) + 1}, column 7"):
        read(lines.getvalue() + '{"x": oops}\n', "x")
