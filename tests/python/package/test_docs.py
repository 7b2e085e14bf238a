"""The examples in the docstrings, the README and the manual are run."""

import doctest
import importlib
import os
import pkgutil
import re
import subprocess
import textwrap

import pytest

import fgnfast
import reference_page
from programs import PATH, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


def test_docstrings():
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


@pages_with("pycon")
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


@pages_with("console")
def test_shell_examples(page, tmp_path):
    for example in "".join(blocks(page, "console")).split("$ ")[1:]:
        line, _, shown = example.partition("\n")
        run = subprocess.run(
            line,
            shell=True,
            cwd=tmp_path,
            text=True,
            env={**os.environ, "PATH": PATH},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        assert doctest.OutputChecker().check_output(shown, run.stdout, doctest.ELLIPSIS), run.stdout
        assert run.returncode == (2 if "fgnfast: error" in shown else 0)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_readme_leads_to_every_page():
    assert [
        page.name for page in PAGES[1:] if f"(docs/{page.name}" not in PAGES[0].read_text()
    ] == []


def test_the_reference_is_that_of_todays_docstrings():
    assert (ROOT / "docs/reference.md").read_text() == reference_page.page(), (
        "run python tests/reference_page.py"
    )


@pytest.mark.parametrize("language", ["cpp", "c"])
def test_compiled_examples_are_those_that_the_tests_build(language):
    examples = [path.read_text() for path in ROOT.glob(f"cpp/examples/*.{language}")]
    shown = [block for page in PAGES for block in blocks(page, language)]
    assert shown
    for block in shown:
        assert any(
            block in example or textwrap.indent(block, "  ") in example for example in examples
        )
