"""Exports as people have them: signs, headers, missing values, dates, groups and other formats."""

import datetime
import gzip
import sys
import zipfile

import lz4.frame
import numpy as np
import pandas as pd
import pytest
import scipy.io
import xlwt
from hypothesis import given
from hypothesis import strategies as st

import fgnfast
from fgnfast import DataWarning
from saving import saved

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

VALUES = np.round(np.random.default_rng(0).normal(500, 900, 60), 2)
DAYS = pd.date_range("2023-12-20", periods=60)


def rows(template, days=DAYS, values=VALUES):
    return "".join(
        template.format(d=d, v=v, size=abs(v), sign="-" * (v < 0), i=i) + "\n"
        for i, (d, v) in enumerate(zip(days, values.tolist(), strict=False))
    )


def with_cell(cell, *places):
    return "day,level\n" + "".join(
        f"{d:%F},{cell if i in places else v}\n"
        for i, (d, v) in enumerate(zip(DAYS, VALUES, strict=True))
    )


FORMS = {
    "dollars": ("Date,Last\n" + rows("{d:%m/%d/%Y},{sign}${size}"), {}),
    "dollars and thousands": ("Date,Last\n" + rows('{d:%F},"${v:,.2f}"'), {}),
    "euros": ("Tag;Kurs\n" + rows("{d:%F};{v} €").replace(".", ","), {}),
    "losses in brackets": (
        "Date,Net\n"
        + "".join(
            f"{d:%F},{f'(${-v})' if v < 0 else f'${v}'}\n"
            for d, v in zip(DAYS, VALUES, strict=True)
        ),
        {},
    ),
    "percent": ("Date,Change\n" + rows("{d:%F},{v}%"), {}),
    "three header rows": (
        "Price,Close,Open\nTicker,ZZZ,ZZZ\nDate,,\n" + rows("{d:%F},{v},{i}"),
        {"column": "close"},
    ),
    "two tickers": (
        "Price,Close,Close\nTicker,AA,ZZ\nDate,,\n" + rows("{d:%F},{i},{v}"),
        {"column": "Close ZZ"},
    ),
    "field widths": ("# gauge\nagency\tday\tflow\n5s\t20d\t14n\n" + rows("USGS\t{d:%F}\t{v}"), {}),
    "fused elsewhere": (
        "Year Jan Feb Mar\n" + rows("{i} {v} 3.5 4.5").replace("3.5 4.5", "3.5-999.9", 2),
        {"column": "Jan"},
    ),
    "fence": ("```csv\nlevel\n" + rows("{v}") + "```\n", {}),
    "preamble of numbers": ("[Laps]\n3\n4\n[Beats]\n" + rows("{v}"), {"skip": 4}),
    "date and time apart": ("Date,Time,level\n" + rows("{d:%d.%m.%Y},12:00,{v}"), {}),
}


@pytest.mark.parametrize("form", FORMS)
def test_an_export_reads_like_the_clean_file(read, form):
    np.testing.assert_array_equal(read(FORMS[form][0], **FORMS[form][1]), VALUES)


@pytest.mark.parametrize("price", ["${size}", "{size}K", "<{size}"])
def test_no_column_is_chosen_while_another_could_be_meant(read, price):
    with pytest.raises(ValueError, match=r"2 \('Last'\), 3 \('Shares'\)"):
        read("Date,Last,Shares\n" + rows("{d:%F}," + price + ",{size:.0f}"))


def test_two_currencies_are_refused(read):
    with pytest.raises(ValueError, match=r"line 61: .* is in £, but the values above are in \$"):
        read(rows("${size}") + "£3\n")


@pytest.mark.parametrize("mark", ["***", ".", "null", "", "N/A", "#N/A", "--"])
def test_missing_values(read, mark):
    with pytest.warns(
        DataWarning, match=r"3 missing values at the start or end left out \(lines 2, 60 and 61\)"
    ):
        np.testing.assert_array_equal(read(with_cell(mark, 0, 58, 59)), VALUES[1:58])
    inside = with_cell(mark, 9)
    with pytest.raises(ValueError, match=r'line 11: .*missing="gap".*missing="drop"'):
        read(inside)
    np.testing.assert_array_equal(
        read(inside, missing="gap"), np.where(np.arange(60) == 9, np.nan, VALUES)
    )
    np.testing.assert_array_equal(
        read(inside, missing="drop", details=True).values, np.delete(VALUES, 9)
    )


@pytest.mark.parametrize(
    ("values", "code"),
    [(np.abs(VALUES) / 100, "-99.99"), (VALUES, "-9999"), (np.arange(60) % 17, "-1")],
)
def test_a_code_for_no_reading_is_pointed_out(read, values, code):
    text = "".join(f"{code if i in (4, 30) else v}\n" for i, v in enumerate(values))
    with pytest.warns(DataWarning, match=f"{code} stands 2 times.*lines 5 and 31.*na="):
        read(text)
    assert np.flatnonzero(np.isnan(read(text, na=float(code), missing="gap"))).tolist() == [4, 30]


def test_ordinary_repeats_are_not_taken_for_codes(read):
    rng = np.random.default_rng(1)
    for values in (
        rng.poisson(2, 500),
        rng.integers(-1, 2, 500),
        np.maximum(rng.normal(size=500), 0),
        rng.normal(0, 2, 500).round(),
    ):
        read("\n".join(map(str, values)))  # a warning would be an error


def test_stacked_series(read):
    text = "track,frame,x\n" + "".join(
        f"{'ab'[i // 30]},{i % 30},{v}\n" for i, v in enumerate(VALUES)
    )
    with pytest.warns(DataWarning, match=r"'frame'\) starts again at line 32.*by.*'track'"):
        read(text, column="x")
    groups = read(text, column="x", by="track")
    assert list(groups) == ["a", "b"]
    np.testing.assert_array_equal(groups["b"], VALUES[30:])
    mixed = "day,ticker,x\n" + rows("{d:%F},A,{v}\n{d:%F},B,{i}")
    with pytest.warns(DataWarning, match="repeats each of its times"):
        read(mixed)
    np.testing.assert_array_equal(read(mixed, by="ticker")["A"], VALUES)


SPELLINGS = [
    "%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y", "%d.%m.%Y", "%d-%b-%Y", "%d %B %Y", "%b %d, %Y",
    "%a, %d %b %Y %H:%M:%S GMT", "%m/%d/%Y %I:%M %p", "%Y-%m-%dT%H:%M:%S+01:00", "%Y%m%d",
]  # fmt: skip


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_rows_that_run_newest_first_are_turned_round(read, spelling):
    text = "date,x\n" + rows('"{d:' + spelling + '}",{v}', DAYS[::-1], VALUES[::-1])
    reading = read(text, column="x", details=True)
    np.testing.assert_array_equal(reading.values, VALUES)
    np.testing.assert_allclose(np.diff(reading.times), 1)
    assert reading.notes == ("the rows run newest first, and were turned round",)


def test_months_are_not_taken_for_days(read):
    months = pd.date_range("2000-01-01", periods=60, freq="MS")
    for spelling in ("%d/%m/%Y", "%m/%d/%Y", "%Y-%m", "%b %Y"):
        steps = np.diff(
            read("month,x\n" + rows("{d:" + spelling + "},{v}", months), details=True).times
        )
        assert (steps.min(), steps.max()) == (28, 31)


def test_holes_in_the_dates(read):
    working = pd.bdate_range("2024-01-01", periods=62).delete([20, 40])
    read("day,x\n" + rows("{d:%F},{v}", working))  # weekends and holidays are no holes
    holed = "day,x\n" + rows(
        "{d:%F},{v}", pd.date_range("2024-01-01", periods=63).delete([20, 21, 22])
    )
    with pytest.warns(DataWarning, match="3 rows are absent before line 22"):
        np.testing.assert_array_equal(read(holed), VALUES)
    filled = read(holed, missing="gap", details=True)
    np.testing.assert_array_equal(filled.values, np.insert(VALUES, 20, [np.nan] * 3))
    np.testing.assert_allclose(np.diff(filled.times), 1)


@given(
    st.datetimes(datetime.datetime(1970, 1, 1), datetime.datetime(2060, 1, 1)),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d %b %Y", "%d.%m.%y"]),
)
def test_written_times_come_back(tmp_path, start, spelling):
    times = pd.date_range(start, periods=40, freq="25h")
    (tmp_path / "t").write_text(
        "time,length\n" + rows("{d:" + spelling + " %H:%M:%S.%f},60", times)
    )
    np.testing.assert_array_equal(
        fgnfast.traffic.read_trace(tmp_path / "t").times_ns, times.as_unit("ns").asi8
    )


def test_an_open_order_of_day_and_month_is_asked_for(tmp_path):
    (tmp_path / "t").write_text("time,length\n01/02/2024 23:59:59,60\n02/02/2024 00:00:01,60\n")
    with pytest.raises(ValueError, match=r"line 2: .*date_order"):
        fgnfast.traffic.read_trace(tmp_path / "t")
    assert np.diff(fgnfast.traffic.read_trace(tmp_path / "t", date_order="dmy").times_ns) == [2e9]


ARRIVALS = np.cumsum(np.random.default_rng(0).integers(1, 90, 500))  # in milliseconds
COUNTS = np.bincount((ARRIVALS - ARRIVALS[0]) // 500)[:-1]


def test_times_of_day_pass_midnight(read):
    times = pd.Timestamp("2024-01-01 23:59:50") + pd.to_timedelta(ARRIVALS, "ms")
    tcpdump = "{:%H:%M:%S.%f} IP 192.0.2.1.80 > 192.0.2.2.1024: Flags [.], ack 1, length 0\n\t0x0000:  4500\n"
    for line in (tcpdump, "{:%H:%M:%S.%f}\n"):
        np.testing.assert_array_equal(read("".join(map(line.format, times)), bin=0.5), COUNTS)


def test_milliseconds_read_as_seconds_are_pointed_out(read):
    text = "\n".join(map(str, ARRIVALS))
    with pytest.warns(DataWarning, match="finer than the clock.*time_unit"):
        read(text, bin=0.5)
    np.testing.assert_array_equal(read(text, bin=0.5, time_unit="ms"), COUNTS)


def test_a_packet_without_a_time_is_left_out(read):
    with pytest.warns(DataWarning, match="1 of 501 packets have no time"):
        counts = read(
            "Time,Length\n" + "".join(f"{t / 1000},60\n" for t in ARRIVALS) + ",60\n", bin=0.5
        )
    np.testing.assert_array_equal(counts, COUNTS)


FRAME = pd.DataFrame({"day": DAYS, "level": VALUES})


def old_excel(file):
    book = xlwt.Workbook()
    sheet = book.add_sheet("data")
    for row, value in enumerate(["level", *VALUES.tolist()]):
        sheet.write(row + 2, 1, value)
    book.save(file)


CSV = FRAME.to_csv(index=False).encode()
FORMATS = {
    "xlsx": (
        saved(lambda file: FRAME.to_excel(file, index=False, engine="openpyxl")),
        "python_calamine",
    ),
    "ods": (saved(lambda file: FRAME.to_excel(file, index=False, engine="odf")), "python_calamine"),
    "xls": (saved(old_excel), "python_calamine"),
    "Parquet": (saved(FRAME.to_parquet), "pyarrow"),
    "zstd": (zstd.compress(CSV[:500]) + zstd.compress(CSV[500:]), zstd.__name__),
    "lz4": (lz4.frame.compress(CSV), "lz4.frame"),
}


@pytest.mark.parametrize("name", FORMATS)
def test_other_formats(read, monkeypatch, name):
    content, module = FORMATS[name]
    np.testing.assert_array_equal(read(content), VALUES)
    with pytest.raises(ValueError, match=r"damaged|cut short|no spreadsheet"):
        read(content[: len(content) * 2 // 3])
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=rf"(spreadsheet|{name}).*\[formats\]"):
        read(content)


def test_sheets(read):
    def two_sheets(file):
        with pd.ExcelWriter(file, engine="openpyxl") as book:
            FRAME[:20].to_excel(book, sheet_name="early", index=False)
            FRAME[20:].to_excel(book, sheet_name="Late", index=False)

    with pytest.raises(ValueError, match=r"sheet.*1 \('early'\), 2 \('Late'\)"):
        read(saved(two_sheets))
    for sheet in ("late", 2):
        np.testing.assert_array_equal(read(saved(two_sheets), sheet=sheet), VALUES[20:])


def archive(file):
    with zipfile.ZipFile(file, "w") as zipped:
        zipped.writestr("data.csv", CSV)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(lambda file: scipy.io.savemat(file, {"x": VALUES})), r"MATLAB.*loadmat"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), r"RData.*write\.csv"),
        (saved(archive), r"zip archive \(of 'data.csv'\).*unzip"),
        (
            ((1_700_000_000 << 32).to_bytes(8, "little") + b"\2\0\0\x50\0\0\0\x40" + bytes(64)) * 9,
            "ERF.*editcap",
        ),
    ],
    ids=["mat", "RData", "zip", "ERF"],
)
def test_a_format_that_is_not_read_is_named_with_a_way_to_convert(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)
