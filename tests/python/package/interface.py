"""Describes the installed package's public interface. At a release, run it to record that:

python tests/python/package/interface.py > tests/python/package/stored/release-X.Y.json
"""

import argparse
import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import re
import sys
import tempfile
from pathlib import Path

import numpy as np

import fgnfast
from fgnfast import cli, traffic

MODULES = ("fgnfast", "fgnfast.models", "fgnfast.traffic", "fgnfast.dask", "fgnfast.reference")


def public_objects():
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            yield f"{module.__name__}.{name}", getattr(module, name)


def members(value):
    own = [base for base in value.__mro__ if base.__module__.startswith("fgnfast")]
    names = {name for base in own for name in vars(base)}
    if dataclasses.is_dataclass(value):
        names |= {field.name for field in dataclasses.fields(value)}
    return sorted(name for name in names if not name.startswith("_"))


def signatures():
    """Of each callable: its parameters as "name", "*name" if keyword-only, and "=default"."""

    def shown(default):
        return default.__name__ if inspect.isfunction(default) else repr(default)

    def parameters(function):
        return [
            "*" * (p.kind is p.KEYWORD_ONLY)
            + "**" * (p.kind is p.VAR_KEYWORD)
            + p.name
            + ("" if p.default is p.empty else f"={shown(p.default)}")
            for p in inspect.signature(function).parameters.values()
        ]

    found = {}
    for name, value in public_objects():
        if inspect.isclass(value) and issubclass(value, Warning):
            continue
        found[name] = parameters(value)
        for member in members(value) if inspect.isclass(value) else ():
            if inspect.isfunction(method := getattr(value, member, None)):
                found[f"{name}.{member}"] = parameters(method)
    return found


def attributes():
    """Of each class: its members, and its public bases."""
    classes = {name: value for name, value in public_objects() if inspect.isclass(value)}
    return {
        name: members(value)
        + [f"is a {other}" for other, base in classes.items() if base in value.__mro__[1:]]
        for name, value in classes.items()
    }


def pickled_as():
    return {name: f"{value.__module__} {value.__qualname__}" for name, value in public_objects()}


def flags():
    """Of each command: its flags, each of their choices, and their defaults."""

    def of(parser):
        for action in parser._actions:
            if isinstance(action, argparse._SubParsersAction):
                continue
            for flag in action.option_strings or [action.metavar]:
                yield f"{flag} takes {action.nargs}"
                yield from (f"{flag} {choice}" for choice in action.choices or ())
                if action.default not in (None, argparse.SUPPRESS):
                    yield f"{flag} is {action.default}"

    parser = cli._parser()
    commands = {"fgnfast": parser, **parser._subparsers._group_actions[0].choices}
    return {name: list(of(command)) for name, command in commands.items()}


def json_fields():
    def paths(value, prefix=""):
        for key, inner in value.items():
            yield from (
                paths(inner, f"{prefix}{key}.") if isinstance(inner, dict) else [prefix + key]
            )

    lines = (
        "estimate {}",
        "estimate {} --estimator mle",
        "estimate {} --estimator local_whittle",
        "estimate {} --estimator abry_veitch",
        "estimate {} --order 1 1",
        "estimate {} --estimator dfa",
        "analyze {}",
        "fit {} --model fgn --trend 1",
        "pooled {}",
        "validate {} --hurst 0.7",
        "traffic --like {0} --counts --bin 1 --seed 1 -o {0}.csv",
    )
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(f"{folder}/x", traffic.counts(500, 0.7, mean=50, std=8, rng=1))
        for line in lines:
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                cli.main([*line.format(f"{folder}/x").split(), "--json"])
            found[line] = list(paths(json.loads(printed.getvalue())))
    return found


def headers():
    """Each public header, with the public headers that including it brings."""
    root = Path(fgnfast.get_include()) / "fgnfast"

    def reach(name, seen):
        for other in re.findall(
            r"#include <fgnfast/(?!third_party)(.*)>", (root / name).read_text()
        ):
            if other not in seen:
                seen.add(other)
                reach(other, seen)
        return seen

    public = sorted(
        str(path.relative_to(root)) for path in [*root.glob("*.h*"), *root.glob("io/*")]
    )
    return {name: sorted(reach(name, set()).intersection(public)) for name in public}


SEEDED = [
    *(
        f"fgnfast.fgn({n}, {hurst}, method={method!r}, first=3, rng=7)"
        for n, hurst in ((1, 0.5), (33, 0.05), (252, 0.7), (1009, 0.95), (300_000, 0.8))
        for method in ("paxson", "exact", "causal")
    ),
    *(
        f"fgnfast.fgn(100, 0.3, approximation={name!r}, rng=7)"
        for name in ("paxson", "corrected", "truncated")
    ),
    "fgnfast.fgn(64, [0.2, 0.9], mean=3, std=2, rng=[1, 2])",
    "fgnfast.fbm(100, 0.3, length=5, paths=3, rng=7)",
    "fgnfast.farima(100, -0.2, rng=7)",
    "fgnfast.farima(100, 0.3, ar=[0.99], ma=[0.4, 0.1], rng=7)",
    "fgnfast.farima(100, 0.1, ar=[0.2] + [0] * 22 + [0.7], paths=2, rng=7)",
    *(f"fgnfast.power_law(3000, {beta}, first=3, rng=7)" for beta in (-2, -0.5, 0.8, 1, 1.7, 3.5)),
    *(f"fgnfast.riemann_liouville(700, {hurst}, rng=7).path" for hurst in (0.07, 0.8)),
    *(f"fgnfast.fou(500, {hurst}, reversion=3, rng=7)" for hurst in (0.1, 0.8)),
    "fgnfast.from_autocovariance(np.exp(-np.arange(98) / 20), rng=7)",
    "fgnfast.from_autocovariance(0.99 ** np.arange(50) * np.cos(np.arange(50)), rng=7)",
    *(
        f"fgnfast.models.Model({text!r}).sample({size}, first=3, rng=7)"
        for text in (
            "white(1) + powerlaw(0.5, 1) + powerlaw(1, 1) + farima(d=0.7, ar=0.5, sigma=1)",
            "fgn(0.8, 1) + fbm(0.3, 1) + fbm(0.3, 1, exposure=1) + fou(0.7, 0.1, 1)",
        )
        for size in ("300", "times=[0, 1, 2, 5, 6, 20]")
    ),
    "fgnfast.Stream(0.6, rng=7).read(5000)",
    "traffic.counts(200, 0.8, sample=[1, 5, 5, 9, 30], rng=7)",
    "traffic.fit(traffic.counts(200, 0.7, mean=20, std=4, rng=1)).sample(rng=7)",
    "traffic.arrivals([3, 0, 9, 4], 0.1, rng=7)",
    "traffic.Trace([1, 2, 3], [60, 576, 1500]).draw_sizes(50, rng=7)",
    "fgnfast.normality_test(fgnfast.fgn(200, 0.7, rng=7)).pvalue",
    "traffic.like(traffic.Trace(traffic.arrivals("
    "traffic.counts(600, 0.7, mean=9, std=2, rng=1), 0.1, rng=1), 60), 0.1, rng=7).times",
    "fgnfast.predict([0.5, np.nan, -1.0], 20, hurst=0.7, mean=0, std=1).sample(2, rng=7)",
    "fgnfast.predict([1.0, 2.0], 20, hurst=0.3, mean=0, std=1, kind='path').sample(rng=7)",
]


def some_values(expression):
    values = np.ravel(eval(expression))
    return values[np.linspace(0, values.size - 1, 5).astype(int)].tolist()


def seeded():
    return {expression: some_values(expression) for expression in SEEDED}


if __name__ == "__main__":
    parts = (signatures, attributes, pickled_as, flags, json_fields, headers, seeded)
    sections = [
        f' "{part.__name__}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in part().items())
        + "\n }"
        for part in parts
    ]
    sys.stdout.write("{\n" + ",\n".join(sections) + "\n}\n")
