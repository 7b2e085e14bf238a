"""The examples in the docstrings, the README and the manual are run."""

import doctest
import importlib
import os
import pkgutil
import re
import subprocess

import pytest

import fgnfast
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pages_with("cpp")
def test_cpp_examples_are_those_that_the_tests_build(page):
    examples = [path.read_text() for path in ROOT.glob("cpp/examples/*.cpp")]
    for block in blocks(page, "cpp"):
        assert any(block in example for example in examples)
