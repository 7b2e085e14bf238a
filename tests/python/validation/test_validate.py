import pickle

import numpy as np
import pytest
from matplotlib import image, pyplot
from scipy import signal

import fgnfast
from fgnfast import _backend
from programs import result_in
from theory import has_rate

N = 4096
NOISE = fgnfast.fgn(N, 0.75, method="exact", rng=1)
TIME = np.arange(N)


def test_the_verdict_on_true_fgn_fails_at_the_stated_level():
    paths = fgnfast.fgn(1024, 0.7, method="exact", paths=600, rng=0)
    assert has_rate([not fgnfast.validate(path, 0.7).passed for path in paths], 0.05)


def test_the_report_holds_each_test():
    report = fgnfast.validate(NOISE, 0.6)
    assert report.estimate == fgnfast.whittle(NOISE)
    assert report.beran == fgnfast.beran_test(NOISE)
    assert report.normality == fgnfast.normality_test(NOISE)
    assert report.stationarity == fgnfast.stationarity_test(NOISE)
    assert report.variance_time == fgnfast.variance_time(NOISE)
    assert report.rescaled_range == fgnfast.rescaled_range(NOISE)
    assert report.hurst_test.statistic == (report.estimate.hurst - 0.6) / report.estimate.stderr
    assert "not consistent with fGn with H = 0.6" in str(report)
    assert pickle.loads(pickle.dumps(report)) == report


@pytest.mark.parametrize(
    ("x", "words"),
    [
        (np.exp(NOISE), "log transform, log(x)"),
        (np.round(NOISE), "coarser bins"),
        (NOISE**3, "outliers"),
        (signal.lfilter([1, 0.9], [1], fgnfast.fgn(N, 0.3, rng=1)), "short-range dependence"),
        (NOISE + np.sin(TIME * 2 * np.pi / 32), "period of about 32 points"),
        (fgnfast.fgn(N, 0.5, rng=1) + 2 * TIME / N, "trend"),
        (np.cumsum(NOISE), 'kind="path"'),
        (fgnfast.fbm(N, 0.12, rng=1), 'kind="path"'),
        (np.exp(NOISE.cumsum() / 300), 'kind="price"'),
        (np.where(TIME == 77, 60, NOISE), "outlier, at index 77"),
        (np.append(NOISE, fgnfast.fgn(N, 0.4, rng=2)), "H changes from 0.7"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_failures_come_with_advice(x, words):
    report = fgnfast.validate(x)
    assert not report.passed
    assert words in " ".join(report.advice)


@pytest.mark.parametrize(("factor", "offset"), [(1e-200, 0), (1e200, 0), (1, 1e6)])
def test_units_and_offset_do_not_matter(factor, offset):
    def numbers(report):
        return [
            report.beran.statistic,
            report.normality.statistic,
            report.stationarity.statistic,
            report.variance_time.hurst,
            report.rescaled_range.hurst,
        ]

    assert numbers(fgnfast.validate(NOISE * factor + offset)) == pytest.approx(
        numbers(fgnfast.validate(NOISE)), abs=1e-4
    )


def test_a_constant_half_is_a_finding():
    idle = np.append(np.round(NOISE * 3 + 20), np.zeros(N))
    assert "One half of the series is constant" in str(fgnfast.validate(idle))
    with pytest.raises(ValueError, match="the second half of x is constant"):
        fgnfast.stationarity_test(idle)
    assert "one is constant" in str(fgnfast.traffic.fit(idle))


def test_the_farima_model_passes_where_fgn_fails():
    paths = fgnfast.farima(N, 0.2, ar=[-0.6], paths=60, rng=0)
    assert has_rate(
        [not fgnfast.validate(x, model="farima", order=(1, 0)).passed for x in paths], 0.05
    )
    assert not any(fgnfast.validate(x).passed for x in paths[:10])


@pytest.mark.parametrize("n", [32, N, 300_000])
def test_plots_show_the_data_with_a_bounded_number_of_points(n):
    x = fgnfast.fgn(n, 0.7, rng=1)
    report = fgnfast.validate(x)
    figure = report.plot()
    figure.canvas.draw()
    series, periodogram, variances, quantiles = figure.axes
    assert series.dataLim.y1 == x.max()
    assert np.isin(periodogram.lines[0].get_xdata(), fgnfast.periodogram(x)[0]).all()
    np.testing.assert_array_equal(variances.lines[0].get_ydata(), report.variance_time.variances)
    assert quantiles.lines[0].get_ydata()[-1] == pytest.approx((x.max() - x.mean()) / x.std())
    assert sum(len(line.get_xdata()) for ax in figure.axes for line in ax.lines) < 10_000
    for draw in (
        report.plot_series,
        report.plot_periodogram,
        report.plot_variance_time,
        report.plot_qq,
    ):
        ax = pyplot.subplots()[1]
        assert draw(ax) is ax
        assert ax.lines


def test_the_command(command, mistake, tmp_path, python):
    np.save(tmp_path / "x.npy", np.cumsum(NOISE))
    status, out, _ = command("validate", tmp_path / "x.npy", "--plot", tmp_path / "x.png")
    assert (status, "--kind path" in out) == (0, True)
    assert image.imread(tmp_path / "x.png").std() > 0
    out = command("validate", tmp_path / "x.npy", "--kind", "path", "--hurst", 0.75, "--json")[1]
    assert result_in(out) == fgnfast.validate(np.cumsum(NOISE), 0.75, kind="path").to_dict()
    assert "--plot must end in" in mistake("validate", tmp_path / "x.npy", "--plot", "x.doc")
    run = python(
        "import sys; sys.modules['matplotlib'] = None;"
        "import fgnfast.cli as c; c.main('validate x.npy --plot x.png'.split())"
    )
    assert 'pip install "matplotlib"' in run.stderr


@pytest.mark.parametrize("options", [{}, {"model": "farima", "order": (1, 0)}])
def test_the_whole_series_is_fitted_once(monkeypatch, options):
    names = []

    def counted(name, *rest, real=_backend.core.statistic):
        names.append(name)
        return real(name, *rest)

    monkeypatch.setattr(_backend.core, "statistic", counted)
    monkeypatch.setattr(_backend.core, "estimate", None)
    assert fgnfast.validate(NOISE, **options).passed
    assert (names.count("fit_and_test"), names.count("stationarity")) == (1, 1)
