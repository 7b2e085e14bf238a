"""Lists, tables and files give the same pool."""

import gzip
import io
import json

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import fgnfast
from fgnfast import pooled
from tracks import make_tracks

TRACKS = make_tracks(1, 40, lost=0.1)
EXPECTED = pooled(TRACKS, kind="path")
TABLE = (
    pd.concat(
        pd.DataFrame(x, columns=["x", "y"]).assign(
            frame=np.arange(len(x)) + 3 * k, particle=k, mass=9.5
        )
        for k, x in enumerate(TRACKS)
    )
    .dropna()
    .sample(frac=1, random_state=1)
    .reset_index(drop=True)
)
OWN_NAMES = TABLE.rename(columns={"particle": "cell", "frame": "t", "x": "u", "y": "v"})
OWN_ROLES = {"by": "cell", "times": "t", "columns": ["u", "v"], "kind": "path"}


def trackmate(separator=","):
    """With a flat z, an empty last column, and spots that are in no track."""
    lines = [
        "LABEL,ID,TRACK_ID,POSITION_X,POSITION_Y,POSITION_Z,POSITION_T,FRAME,MANUAL_SPOT_COLOR",
        "Label,Spot ID,Track ID,X,Y,Z,T,Frame,Manual spot color",
        "Label,Spot ID,Track ID,X,Y,Z,T,Frame,Spot color",
        ",,,(µm),(µm),(µm),(sec),,",
        "ID0,0,,1.5,2.5,0.0,0.0,0,",
        *(
            f"ID{k + 1},{k + 1},{row.particle},{row.x!r},{row.y!r},0.0,{row.frame * 0.033!r},{row.frame},"
            for k, row in enumerate(TABLE.itertuples())
        ),
    ]
    text = "\n".join(lines) + "\n"
    return text.replace(",", ";").replace(".", ",") if separator == ";" else text


def is_expected(found):
    assert (found.n, found.series, found.kind) == (EXPECTED.n, 40, "path")
    return [found.hurst, found.std] == pytest.approx([EXPECTED.hurst, EXPECTED.std], abs=1e-6)


@pytest.mark.parametrize(
    ("series", "options"),
    [
        (TABLE, {}),
        (TABLE.set_index("frame", drop=False), {}),
        (TABLE.set_index(["particle", "frame"]), {}),
        (TABLE.assign(particle=TABLE.particle.map("p{}".format).astype("category")), {}),
        (TABLE.convert_dtypes(), {}),
        (pl.DataFrame(TABLE.to_dict("list")).lazy(), {}),
        (pa.table(TABLE.to_dict("list")), {}),
        (TABLE.to_records(), {}),
        (TABLE.to_dict("list"), {}),
        (dict(list(TABLE.groupby("particle"))), {}),
        (OWN_NAMES, OWN_ROLES),
        (TABLE.groupby("particle"), {}),
        (OWN_NAMES.assign(t=pd.to_datetime(OWN_NAMES.t, unit="D")), OWN_ROLES),
        (OWN_NAMES.assign(t=OWN_NAMES.t + 2**60), OWN_ROLES),
        (
            TABLE.assign(film=TABLE.particle // 5, particle=TABLE.particle % 5),
            {"by": ["film", "particle"]},
        ),
        ([np.ma.masked_invalid(x) for x in TRACKS], {"kind": "path"}),
        ((x.tolist() for x in TRACKS), {"kind": "path"}),
        (
            [x[::-1] for x in TRACKS],
            {"kind": "path", "times": [-np.arange(len(x)) for x in TRACKS]},
        ),
        (
            np.array([np.vstack([x, np.full((29 - len(x), 2), np.nan)]) for x in TRACKS]),
            {"kind": "path"},
        ),
    ],
)
def test_every_container_gives_the_same(series, options):
    assert is_expected(pooled(series, **options))


def test_trackmates_export_as_pandas_reads_it():
    with pytest.warns(fgnfast.DataWarning, match=f"1 of {len(TABLE) + 1} rows belong to no track"):
        found = pooled(pd.read_csv(io.StringIO(trackmate())))
    assert is_expected(found)
    assert found.each[7].hurst == pytest.approx(EXPECTED.each[7].hurst, abs=1e-6)


def test_each_column_of_a_wide_table_is_a_series():
    rows = fgnfast.fgn(60, 0.7, method="exact", paths=5, rng=1)
    rows[0, :10] = rows[:, 20] = np.nan
    frame = pd.DataFrame(rows.T, columns=list("abcde")).assign(year=range(1900, 1960)).drop(20)
    months = frame.drop(columns="year").set_axis(
        pd.period_range("2000", periods=60, freq="M").delete(20)
    )
    for found in (pooled(frame[::-1], times="year"), pooled(months)):
        assert found.hurst == pytest.approx(pooled(rows).hurst, abs=1e-9)
        assert found.each["c"].n == 59
    with pytest.raises(ValueError, match="the column 'AD' never falls"):
        pooled(frame.rename(columns={"year": "AD"}))
    long = frame.melt("year", var_name="core").sample(frac=1, random_state=1)
    assert pooled(long, by="core").hurst == pytest.approx(pooled(rows).hurst, abs=1e-9)
    with pytest.raises(ValueError, match="give `by`, from columns 'year' and 'core'"):
        pooled(long.set_index(["year", "core"]).value)


def test_films_that_reuse_their_numbers_and_a_stray_time_get_a_warning():
    with pytest.warns(fgnfast.FgnfastWarning) as caught:
        pooled(pd.concat([TABLE, TABLE.assign(frame=TABLE.frame + 500)]))
    assert "add the film's column" in str(caught[0].message)
    stray = pd.concat([TABLE, TABLE[:1].assign(frame=TABLE.frame[0] + 0.1)])
    with pytest.warns(fgnfast.FgnfastWarning) as caught:
        pooled(stray, exposure=1)
    assert "shortest step in time, which is 0.1" in str(caught[0].message)


def test_a_track_that_is_too_short_is_named():
    table = pd.concat([TABLE, TABLE[:2].assign(particle=77, frame=[0, 1])])
    with pytest.warns(fgnfast.DataWarning, match="too short, with fewer than 3 points: track 77"):
        assert is_expected(pooled(table))


@pytest.mark.parametrize(
    ("series", "options", "words"),
    [
        (
            pd.concat([TABLE, TABLE.query("particle == 5 and frame == 17")]),
            {},
            "series 5 has two points at the time 17",
        ),
        ({"a": np.ones((5, 2)), "b": np.ones((5, 3))}, {}, "mixed dimensions: series 'b' has 3"),
        ({"a": [1, 2, 4], "b": [1, np.inf, 3]}, {}, "series 'b' holds an infinite value"),
        (
            {"a": [1, 2, 4], "b": [1, 0, 3]},
            {"kind": "price"},
            "series 'b' holds a price that is not",
        ),
        ([[1, 2, 4]], {"times": [0, np.nan, 2]}, "series 0 has a time that is missing"),
        ([[1, 2, 4], [1, 3]], {"times": [0, 1, 2]}, "series 1 has 2 points, but its times"),
        ([[1, 2, 4]], {"times": [0, 1, 2.5]}, "times of noise must lie on a grid"),
        ([[1, 2, 4]], {"drift": True}, "drift applies only to paths"),
        ([[1, 2], []], {}, "no series has the 3 points"),
        ([[1, 1, 1], [2, 2, 2]], {}, "every series is constant"),
        ([[1, 2, 3], [2, 3, 4]], {"kind": "path", "drift": True}, "the same straight line"),
        ([x * [1, 0] for x in TRACKS], {}, "axis 1 of each series is constant"),
        ([[1e308, -1e308, 0]], {"kind": "path"}, "overflow"),
        ([], {}, "there are no series"),
        (TABLE[:0], {}, "there are no series"),
        (np.ones((50, 2)), {}, "could be one track"),
        (OWN_NAMES, {"by": "cell"}, "not clear which columns hold the values"),
        (OWN_NAMES, {"by": "track"}, "has no column 'track'"),
        (OWN_NAMES, {}, "the column 'cell' holds whole numbers"),
        (TABLE.rename(columns={"particle": "id"}), {}, "give `by`, from columns 'id' and 'mass'"),
    ],
)
def test_mistakes_are_named(series, options, words):
    with pytest.raises(ValueError, match=words):
        pooled(series, **options)


@pytest.mark.filterwarnings("default::fgnfast.DataWarning")
@pytest.mark.parametrize(
    ("content", "words"),
    [
        (trackmate().encode(), []),
        (trackmate().replace("\n", "\r\n").encode("cp1252"), []),
        (gzip.compress(trackmate(";").encode("utf-8-sig")), []),
        (TABLE.to_csv().encode(), []),
        (TABLE.set_index("frame", drop=False).to_csv().encode(), []),
        (TABLE.to_parquet(), []),
        (
            OWN_NAMES.to_csv(sep="\t").encode(),
            ["--by", "cell", "--times", "t", "--columns", "u", "v", "--kind", "path"],
        ),
    ],
    ids=range(7),
)
def test_files_read_as_they_were_saved(command, tmp_path, content, words):
    (tmp_path / "spots").write_bytes(content)
    status, out, err = command("pooled", tmp_path / "spots", "--json", "--each", *words)
    assert status == 0, err
    fields = json.loads(out)
    assert [fields["hurst"], fields["n"]] == pytest.approx([EXPECTED.hurst, EXPECTED.n], abs=1e-6)
    own = dict(zip(fields["each"]["labels"], fields["each"]["hurst"], strict=True))
    assert own[7] == pytest.approx(EXPECTED.each[7].hurst, abs=1e-6)


@pytest.mark.filterwarnings("default::fgnfast.DataWarning")
def test_the_command_prints_and_draws_in_the_unit_of_the_times(command, mistake, tmp_path):
    (file := tmp_path / "spots.csv").write_text(trackmate(), "utf-8")
    _, out, err = command("pooled", file, "--times", "POSITION_T", "--plot", tmp_path / "a.png")
    assert f"K = {EXPECTED.diffusivity / 0.033**EXPECTED.msd_exponent:.4g} for t in" in out
    assert "by column 'TRACK_ID'" in err
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    file.write_text(OWN_NAMES.to_csv(index=False))
    assert "choose with --columns" in mistake("pooled", file, "--by", "cell")
    assert "--by" in mistake("pooled", file)


def test_a_file_of_one_bare_column_is_one_series(command, tmp_path):
    x = fgnfast.fgn(200, 0.7, method="exact", rng=1)
    np.savetxt(tmp_path / "x.txt", x)
    status, printed, _ = command("pooled", tmp_path / "x.txt")
    assert status == 0
    assert f"H = {fgnfast.mle(x).hurst:.3f}" in printed
