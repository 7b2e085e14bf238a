"""Each public function shows an example, leads to its neighbours, and names its source."""

import inspect
import pkgutil
import re

import pytest

import fgnfast
from interface import public_objects
from programs import ROOT

CONSTRUCTED = {"Synthesizer", "Stream", "Trace", "DenseLikelihood"}
WITHOUT_A_SOURCE = {
    "fgnfast.get_cmake_dir",
    "fgnfast.get_include",
    "fgnfast.read_series",
    "fgnfast.show_config",
    "fgnfast.traffic.Trace",
    "fgnfast.traffic.compare",
    "fgnfast.traffic.read_trace",
    "fgnfast.traffic.write_trace",
}
FUNCTIONS = {
    name: value
    for name, value in public_objects()
    if (value.__name__ in CONSTRUCTED if inspect.isclass(value) else callable(value))
}
each_function = pytest.mark.parametrize("name", FUNCTIONS)


def sections(name):
    parts = re.split(r"^(.+)\n-{3,}\n", inspect.getdoc(FUNCTIONS[name]), flags=re.MULTILINE)
    return {title: text.strip() for title, text in zip(parts[1::2], parts[2::2], strict=True)}


@each_function
def test_the_example_stands_alone(name):
    assert ">>> import fgnfast" in sections(name)["Examples"]


@each_function
def test_see_also_leads_somewhere(name):
    others = re.findall(r"^(\S+) : ", sections(name)["See Also"], re.MULTILINE)
    assert 1 <= len(others) <= 3
    module = name.rpartition(".")[0]
    for other in others:
        whole = other if other.startswith("fgnfast.") else f"{module}.{other}"
        assert callable(pkgutil.resolve_name(whole))


def test_only_helpers_have_no_source():
    assert {name for name in FUNCTIONS if "References" not in sections(name)} == WITHOUT_A_SOURCE


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - WITHOUT_A_SOURCE))
def test_sources_are_in_the_bibliography(name):
    bibliography = (ROOT / "docs/bibliography.md").read_text(encoding="utf-8")
    keys = re.findall(r"^- \*\*(.+? \(\d{4}\))\.\*\*", bibliography, re.MULTILINE)
    for entry in sections(name)["References"].split("\n\n"):
        assert entry.startswith(tuple(keys)), entry


def test_the_citation_is_of_this_version():
    assert f"\nversion: {fgnfast.__version__}\n" in (ROOT / "CITATION.cff").read_text()
