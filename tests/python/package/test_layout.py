"""Dependencies point one way."""

import ast
import graphlib
import re

from programs import ROOT

INCLUDE, PACKAGE = ROOT / "cpp/include/fgnfast", ROOT / "python/fgnfast"
VALUE_TYPES = (
    "analysis",
    "approximation",
    "intervals",
    "kind",
    "likelihood_options",
    "estimate",
    "estimator_options",
    "execution",
    "fit_options",
    "fit_test",
    "model",
    "scaling_plots",
    "synthesis_options",
    "fluctuation",
    "farima_parameters",
    "minimum",
    "pooled_options",
    "rows",
    "workspace",
)
LAYERS = (
    "runtime",
    "simd",
    "fft",
    "model",
    "synthesis",
    "estimation",
    "dfa",
    "likelihood",
    "fit",
    "pooled",
    "analysis",
    "validation",
    "rolling",
)
TOPICS = (
    "_timeline",
    "_input",
    "_results",
    "_fitting",
    "_plots",
    "_files",
    "_synthesis",
    "models",
    "_analysis",
    "_fit",
    "_estimation",
    "_pooled",
    "_rolling",
    "_prediction",
    "_validation",
    "traffic",
    "reference",
    "dask",
    "cli",
)


def layer(header):
    parts = header.removesuffix(".hpp").split("/")
    if parts[0] == "detail":
        return LAYERS.index(parts[1])
    return 0 if parts[0] in VALUE_TYPES else len(LAYERS)


def test_no_header_includes_one_above_it():
    includes = [
        (str(path.relative_to(INCLUDE)), other)
        for path in INCLUDE.rglob("*.hpp")
        for other in re.findall(r"#include <fgnfast/(?!third_party)(.*)>", path.read_text())
    ]
    assert len(includes) > 100
    assert [pair for pair in includes if layer(pair[1]) > layer(pair[0])] == []


def imports():
    """Each module's imports from the package, wherever in the file they stand."""
    paths = {
        path.relative_to(PACKAGE).with_suffix("").parts: path for path in PACKAGE.rglob("*.py")
    }
    names = {tuple(part for part in parts if part != "__init__"): parts for parts in paths}
    graph = {name: set() for name in names}
    for name, parts in names.items():
        for node in ast.walk(ast.parse(paths[parts].read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = parts[: -node.level] + tuple(node.module.split(".") if node.module else ())
                targets = {(*base, alias.name) for alias in node.names}
                graph[name] |= {target if target in names else base for target in targets}
    return {name: {other for other in others if other in names} for name, others in graph.items()}


def test_no_modules_import_each_other():
    graph = imports()
    graph[()] = set()  # the package's own file names its lazy submodules
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) > 50


def test_no_topic_imports_one_above_it():
    upward = [
        (name, other)
        for name, others in imports().items()
        for other in others
        if name
        and other
        and {name[0], other[0]} <= set(TOPICS)
        and TOPICS.index(other[0]) > TOPICS.index(name[0])
    ]
    assert upward == []
