"""The examples in the docstrings, the README and the manual are run."""

import doctest
import importlib
import pkgutil
import re
import textwrap

import pytest

import fgnfast
from interface import public_objects
from page_examples import blocks, failures
from programs import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
CONTENTS = ROOT / "docs/index.md"


def each_of(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


def test_docstrings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = [found.name for found in pkgutil.walk_packages(fgnfast.__path__, "fgnfast.")]
    modules = [
        importlib.import_module(name)
        for name in names
        if ".include" not in name and ".share" not in name
    ]
    results = [
        doctest.testmod(module) for module in modules if str(module.__file__).endswith(".py")
    ]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


@each_of([page for page in PAGES if blocks(page, "pycon|console")])
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "".join(failures(page, {})) == ""


@pytest.mark.parametrize(
    "block", ["pycon\n>>> 1 + 1\n3\n\n", "console\n$ echo 2\n3\n", "console\n$ false\n"]
)
def test_a_wrong_example_fails(tmp_path, block):
    (tmp_path / "page.md").write_text(f"```{block}```\n")
    assert failures(tmp_path / "page.md", {})


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_of(PAGES)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text()
    assert [page for page in PAGES[1:] if f"({page.relative_to(ROOT)}" not in readme] == [CONTENTS]


def test_the_reference_lists_every_public_name():
    listed = re.findall(
        r"^   ~?(fgnfast\.\S+)$", (ROOT / "docs/reference.md").read_text(), re.MULTILINE
    )
    assert sorted(listed) == sorted(name for name, _ in public_objects())


def test_what_the_pages_cite_is_in_the_bibliography():
    bibliography = (ROOT / "docs/bibliography.md").read_text()
    citation = r"([A-Z][\w'-]+(?:\s+and\s+(?:Van\s+)?[\w-]+)?)\s+\(?((?:19|20)\d\d)\)"
    cited = {
        f"{' '.join(name.split())} ({year})"
        for page in PAGES
        for name, year in re.findall(citation, page.read_text())
    }
    assert len(cited) > 10
    assert {key for key in cited if f"{key}.**" not in bibliography} == set()


@pytest.mark.parametrize("language", ["cpp", "c"])
def test_compiled_examples_are_those_that_the_tests_build(language):
    examples = [path.read_text() for path in ROOT.glob(f"cpp/examples/*.{language}")]
    shown = [block for page in PAGES for _, block in blocks(page, language)]
    assert shown
    for block in shown:
        assert any(
            block in example or textwrap.indent(block, "  ") in example for example in examples
        )
