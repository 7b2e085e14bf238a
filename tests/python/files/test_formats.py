"""Every format gives one typed table."""

import datetime
import io
import json
import os
import shutil
import subprocess
import sys
import uuid
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyarrow import parquet

import fgnfast
from fgnfast._files.errors import FormatError
from saving import WAYS, saved, workbook

VALUES = np.round(np.random.default_rng(0).normal(500, 900, 60), 2)


def arrow(**columns):
    return saved(lambda file: parquet.write_table(pa.table(columns), file))


@pytest.mark.parametrize("way", WAYS)
@settings(max_examples=6)
@given(
    st.integers(0, 2**32),
    st.lists(
        st.sampled_from(['a "b"', "c,d;e", "Zürich", "x#1"]), min_size=2, max_size=2, unique=True
    ),
    st.booleans(),
)
def test_one_table_reads_the_same_however_it_is_saved(read, way, seed, sites, is_backwards):
    generator = np.random.default_rng(seed)
    flows = generator.normal(0, 10.0 ** generator.integers(0, 5), (2, 30)).round(4)
    flows[0, generator.integers(1, 29, 3)] = np.nan
    days = pd.date_range("2024-02-10", periods=31).delete(20)
    frame = pd.DataFrame(
        {"day": np.tile(days, 2), "site": np.repeat(sites, 30), "flow": flows.ravel()}
    )
    content = WAYS[way](frame[::-1].reset_index(drop=True) if is_backwards else frame)
    found = read(content, "flow", by="site", missing="gap", details=True)
    assert sorted(found) == sorted(sites)
    for site, flow in zip(sites, flows, strict=True):
        np.testing.assert_array_equal(found[site].values, np.insert(flow, 20, np.nan))
        assert found[site].times[0] == (days[0] - pd.Timestamp(0)).days


@pytest.mark.parametrize("way", WAYS)
def test_infinity_is_no_missing_value(read, way):
    content = WAYS[way](
        pd.DataFrame({"x": [*map(str, VALUES[:9]), "-inf", *map(str, VALUES[9:])], "y": 1})
    )
    with pytest.raises(FormatError, match=r'\d+: a value is infinite.*na="-inf"'):
        read(content, "x", missing="gap")
    assert np.isnan(read(content, "x", missing="gap", na=-np.inf)).nonzero()[0].tolist() == [9]


@pytest.mark.parametrize("way", ["csv", "xlsx", "parquet", "records"])
def test_a_column_that_starts_late_could_be_meant(read, way):
    frame = pd.DataFrame({"A": np.tile(VALUES, 8), "note": None, "B": [None] * 420 + list(VALUES)})
    with pytest.raises(FormatError, match=r"one of 1 \('A'\), 3 \('B'\)"):
        read(WAYS[way](frame))
    assert read(WAYS[way](frame.drop(columns="B"))).size == 480


@pytest.mark.parametrize("way", ["csv", "parquet", "records"])
def test_large_integers_keep_their_digits(read, way):
    nanoseconds = 1_700_000_000 * 10**9 + np.cumsum(np.arange(60) % 7)
    assert read(WAYS[way](pd.DataFrame({"x": nanoseconds}))).tolist() == nanoseconds.tolist()


@pytest.mark.parametrize("hole", [[], ["#N/A", "#N/A"], ["#DIV/0!", 3]])
def test_a_sheets_empty_rows_and_errors_are_missing_values(read, hole):
    content = workbook(
        [["flow", "depth"], *(hole if k == 9 else [v, 1] for k, v in enumerate(VALUES))]
    )
    with pytest.raises(FormatError, match="line 11: a value is missing"):
        read(content, "flow")
    assert np.isnan(read(content, "flow", missing="gap")).nonzero()[0].tolist() == [9]


def test_an_empty_row_between_successive_dates_is_no_missing_value(read):
    rows = [[datetime.date(2024, 1, 1) + datetime.timedelta(k), v] for k, v in enumerate(VALUES)]
    np.testing.assert_array_equal(read(workbook([*rows[:31], [], *rows[31:]])), VALUES)
    with pytest.raises(FormatError, match="line 32: a value is missing"):
        read(workbook([*rows[:31], [], *rows[32:]]))
    with pytest.warns(fgnfast.DataWarning, match="under the table left out, from 'Total 5'"):
        np.testing.assert_array_equal(read(workbook([*rows, ["Total", 5]])), VALUES)
    with pytest.raises(FormatError, match="line 31: it starts with 'Total'"):
        read(workbook([*rows[:30], ["Total", 5], *rows[30:]]))


def hide_a_sheet_and_colour_a_far_cell(sheet):
    hidden = sheet.parent.create_sheet("lookup", 0)
    hidden.append([1, 2])
    hidden.sheet_state = "hidden"
    sheet["XFD1048576"].fill = openpyxl.styles.PatternFill("solid", "FF0000")


@pytest.mark.parametrize(
    "content",
    [
        workbook([["run", "flow"], *([f"{'#%/r'[k % 4]}/a{k}", v] for k, v in enumerate(VALUES))]),
        workbook([["flow"], *([v] for v in VALUES)], hide_a_sheet_and_colour_a_far_cell),
        workbook([[v if k % 3 == 0 else "'" * (k % 3 - 1) + str(v)] for k, v in enumerate(VALUES)]),
        workbook([VALUES.tolist()]),
        arrow(id=pa.array([uuid.uuid4().bytes for _ in VALUES], pa.binary(16)), flow=VALUES),
        arrow(
            a=pa.array([b"\xff"] * 60, pa.large_binary()),
            b=[b"\xff"] * 60,
            c=[[1]] * 60,
            flow=VALUES.astype("f4"),
        ),
        arrow(rr=np.rint(VALUES * 1000).astype("m8[ms]")),
        f"```json\n// flows\n{json.dumps(VALUES.tolist())}\n```\n",
        "".join(json.dumps({"id": "a", "sensor": {"flow": v}}) + "\n" for v in VALUES),
        '"TOA5","mast","CR1000"\n"TIMESTAMP","flow"\n"TS","m3/s"\n"","Avg"\n'
        + "".join(f'"2024-01-01 00:{k:02}:00",{v}\n' for k, v in enumerate(VALUES)),
    ],
    ids=range(10),
)
def test_ordinary_files_give_their_one_series(read, content):
    np.testing.assert_array_equal(read(content), VALUES)


def test_a_header_of_four_rows_names_its_columns(read):
    head = "Station 5,,\ntime,Flow,Depth\nstamp,Discharge,Stage\n,Avg,Avg\n,(m3/s),\n"
    text = head + "".join(f"{k},{v},2.5\n" for k, v in enumerate(VALUES))
    for name in ("flow", "discharge"):
        np.testing.assert_array_equal(read(text, name), VALUES)


@pytest.mark.parametrize("is_ods", [False, True])
def test_a_merged_label_holds_for_all_its_rows(read, is_ods):
    def merge(sheet):
        for cells in ("A1:B1", "A3:A32", "A33:A62"):
            sheet.merge_cells(cells)

    rows = [["Two sites"], ["site", "flow"], *(["ab"[k // 30], v] for k, v in enumerate(VALUES))]
    frame = pd.DataFrame(rows[2:], columns=rows[1]).assign(k=range(60)).set_index(["site", "k"])
    ods = saved(lambda file: frame.to_excel(file, engine="odf"))
    groups = read(ods if is_ods else workbook(rows, merge), "flow", by="site")
    assert {site: own.tolist() for site, own in groups.items()} == {
        "a": [*VALUES[:30]],
        "b": [*VALUES[30:]],
    }


MILLISECONDS = np.cumsum(np.random.default_rng(0).integers(1, 2_000_000, 200))  # over two days
SPANS = [datetime.timedelta(milliseconds=int(own)) for own in MILLISECONDS]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (arrow(t=MILLISECONDS.astype("m8[ms]")), {}),
        (arrow(t=pa.array(MILLISECONDS, pa.timestamp("ms", "Asia/Tokyo"))), {}),
        (arrow(t=MILLISECONDS * 10**6 + 1_700_000_000 * 10**9 + 1), {"time_unit": "ns"}),
        (arrow(t=(MILLISECONDS + 1_700_000_000_000) / 1000), {}),
        (workbook([["t"], *([span] for span in SPANS)]), {}),
        (
            "".join(
                f"{t // 3600000}:{t // 60000 % 60:02}:{t % 60000 / 1000:06.3f}\n"
                for t in MILLISECONDS
            ).encode(),
            {},
        ),
    ],
    ids=range(6),
)
def test_arrivals_keep_their_unit_and_their_digits(tmp_path, content, options):
    (tmp_path / "t").write_bytes(content)
    times = fgnfast.traffic.read_trace(tmp_path / "t", **options).times_ns
    np.testing.assert_array_equal(np.diff(times), np.diff(MILLISECONDS) * 10**6)


def huge_ods(file):
    cell = '<table:table-cell office:value-type="float" office:value="1" table:number-columns-repeated="9000"/>'
    row = f'<table:table-row table:number-rows-repeated="10000">{cell}</table:table-row>'
    with (
        zipfile.ZipFile(io.BytesIO(WAYS["ods"](pd.DataFrame({"x": [1]})))) as old,
        zipfile.ZipFile(file, "w") as new,
    ):
        for name in old.namelist():
            new.writestr(
                name, old.read(name).replace(b"</table:table>", row.encode() + b"</table:table>")
            )


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
@pytest.mark.parametrize("cap", [2**31, -1])
@pytest.mark.parametrize(
    "content",
    [workbook([[1]], lambda sheet: sheet.cell(90_000, 1000, 2)), saved(huge_ods)],
    ids=["xlsx", "ods"],
)
def test_a_small_sheet_that_spans_a_huge_rectangle_is_refused(python, tmp_path, content, cap):
    (tmp_path / "x").write_bytes(content)
    run = python(f"""
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, ({cap}, -1))
from fgnfast import cli
sys.exit(cli.main(["estimate", "x"]))
""")
    assert run.returncode == 2
    assert "has a cell far from the others" in run.stderr


def test_wrapped_values_are_read_in_order_and_the_error_names_the_option(read):
    lines = np.split(VALUES, [12, 24, 25, 37, 49])
    for separator in ("  ", ", ", ";", "\t"):
        text = "RING WIDTHS, N=60\n" + "".join(
            separator.join(map(str, line)) + "\n" for line in lines
        )
        np.testing.assert_array_equal(read(text, wrapped=True), VALUES)
        with pytest.raises(FormatError, match="wrapped=True"):
            read(text)
    np.testing.assert_array_equal(
        read(workbook([own.tolist() for own in lines]), wrapped=True), VALUES
    )
    with pytest.raises(FormatError, match="line 4: a value is missing"):
        read(text.replace(str(VALUES[24]), "NA"), wrapped=True)


def test_the_years_before_wrapped_months_are_no_values(read):
    rows = "".join(
        f"{1990 + k} {' '.join(map(str, own))}\n" for k, own in enumerate(VALUES.reshape(5, 12))
    )
    np.testing.assert_array_equal(read(rows, wrapped=True, details=True).values, VALUES)
    with pytest.raises(FormatError, match=r"'\[1\]' is not a number"):
        read("[1] 51.7 54.1\n[3] 50.2 49.9\n", wrapped=True)


def test_rows_of_text_that_pass_for_comments_are_pointed_out(read):
    text = "id,x\n" + "".join(f"{'#' if k == 9 else 'r'}{k},{v}\n" for k, v in enumerate(VALUES))
    with pytest.warns(fgnfast.DataWarning, match="line 11: taken for comments"):
        read(text)
    np.testing.assert_array_equal(read(text.replace("#9", '"#9"')), VALUES)


def test_the_saugeen_river(data):
    file = data / "series/saugeen.dat"
    expected = [float(word) for line in file.read_text().splitlines()[1:] for word in line.split()]
    assert fgnfast.read_series(file, wrapped=True).tolist() == expected


def test_a_sentence_in_a_comment_is_no_name(read):
    body = "".join(f"{v}\n" for v in VALUES)
    assert read("# a counter, with a gate of 1 s\n" + body, details=True).column == "1"
    assert read("# flow (m3/s)\n" + body, details=True).column == "1 ('flow (m3/s)')"
    assert read("x" * 99 + "\n" + body, details=True).column == f"1 ('{'x' * 37}...')"


def test_control_codes_do_not_reach_the_terminal(command, tmp_path):
    code = "\x1b]0;title\x07\x9b"
    frame = pd.DataFrame({f"id{code}": f"a{code}", f"x{code}": VALUES})
    (file := tmp_path / f"file{code}").write_bytes(WAYS["csv"](frame))
    for words in (
        ["estimate", "--by", 1],
        ["pooled", "--by", 1, "--each"],
        ["estimate", "--column", 1],
    ):
        _, out, err = command(*words, file)
        assert "\\x1b" in out + err
        assert (out + err).replace("\n", "").isprintable()
    leader, follower = os.openpty()
    words = [sys.executable, "-m", "fgnfast", "predict", file, "--by", "1", "--steps", "1"]
    subprocess.run(words, stdout=follower, check=True)
    assert b"\\x1b]0;title\\x07" in os.read(leader, 999)


@pytest.mark.skipif(not shutil.which("tcpdump"), reason="tcpdump is not installed")
@pytest.mark.parametrize(
    "flags",
    ["-e", "-e -#", "-e -ttt", "-e -# -ttt -v -x", "-e -q -ttttt", "-e -tt -A", "-# -tttt", "-ttt"],
)
def test_tcpdumps_text_holds_the_packets_of_its_capture(tmp_path, flags):
    generator = np.random.default_rng(1)
    trace = fgnfast.traffic.Trace(
        10**9 + np.cumsum(generator.integers(0, 9000, 300)) / 1000,
        generator.integers(60, 1500, 300),
    )
    fgnfast.traffic.write_trace(tmp_path / "x.pcap", trace)
    with (tmp_path / "x.pcap").open("rb") as capture:
        run = subprocess.run(
            ["tcpdump", "-nn", "-r", "-", *flags.split()],
            stdin=capture,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            check=True,
        )
    (tmp_path / "x.txt").write_bytes(run.stdout)
    found = fgnfast.traffic.read_trace(tmp_path / "x.txt")
    np.testing.assert_array_equal(np.diff(found.times_ns), np.diff(trace.times_ns // 1000 * 1000))
    assert np.array_equal(found.sizes, trace.sizes) if "-e" in flags else found.sizes is None


JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.sampled_from(["", "1,5", "2024-01-31", "a", "\ud800"]),
    lambda inner: (
        st.lists(inner, max_size=5)
        | st.dictionaries(st.sampled_from(["t", "x", "data", "columns", ""]), inner)
    ),
    max_leaves=25,
)
PACKETS = st.lists(
    st.sampled_from(
        [
            "    1  ",
            " ",
            "-",
            "00:00:00.000000 ",
            "99:00:01.5 ",
            "1.000001 ",
            "IP a > b: ",
            "ethertype ",
            "length 7",
            "\n",
        ]
    ),
    max_size=40,
)


@pytest.mark.filterwarnings("ignore::fgnfast.DataWarning")
@settings(max_examples=600)
@given(
    st.lists(JSON, min_size=1, max_size=3).map(lambda own: "\n".join(map(json.dumps, own)))
    | PACKETS.map("".join)
    | st.text("019,.;:- \t\n\n\"'#Jan/", max_size=60)
    | st.binary(max_size=40).flatmap(
        lambda own: st.sampled_from([b"\x02\x21\x4c\x18" + own, b"\x5f\x2a\x4d\x18" + own])
    ),
    st.sampled_from(
        [{}, {"column": "x"}, {"column": 2, "times": 1}, {"wrapped": True}, {"bin": 1e4}, {"by": 1}]
    ),
)
def test_fuzzed_files_give_finite_numbers_or_a_message(read, content, options):
    try:
        found = read(content, **options)
    except ValueError as error:
        is_sound = isinstance(error, FormatError) or "bins" in str(error) or "packets" in str(error)
    else:
        is_sound = all(
            np.isfinite(own).all() for own in (found.values() if "by" in options else [found])
        )
    assert is_sound
