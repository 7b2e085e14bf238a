"""How Sphinx renders the manual. `tests/manual` runs it."""

import dataclasses
import re
from pathlib import Path

from numpydoc.xref import DEFAULT_LINKS
from sphinx.application import Sphinx

import fgnfast

project = "fgnfast"
release = fgnfast.__version__
extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.mathjax",
    "sphinx.ext.viewcode",
    "sphinx_copybutton",
    "sphinx-mathjax-offline",  # so that the site needs no network
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3

autodoc_typehints = "none"
autodoc_default_options = {"members": True, "inherited-members": "tuple, BaseException"}
default_role = "py:obj"
numpydoc_show_class_members = False
numpydoc_attributes_as_param_list = True
numpydoc_xref_param_type = True
numpydoc_xref_ignore = "all"
# Only our own types become links. The default ones would need the network.
numpydoc_xref_aliases = {name: name for name in DEFAULT_LINKS} | {
    name: f"{module.__name__}.{name}"
    for module in (fgnfast, fgnfast.traffic)
    for name in module.__all__
    if isinstance(getattr(module, name), type)
}

html_theme = "furo"
html_title = f"fgnfast {release}"
html_show_copyright = False
html_copy_source = False
html_static_path = ["site/manual.css"]
html_css_files = ["manual.css"]
templates_path = ["site"]
exclude_patterns = ["site"]
copybutton_exclude = ".gp, .go"  # prompts and output

_BIBLIOGRAPHY = (Path(__file__).parent / "bibliography.md").read_text(encoding="utf-8")
_SOURCES = re.findall(r"^- \*\*(.+?)\.\*\*", _BIBLIOGRAPHY, re.MULTILINE)


def _link_sources(_app: Sphinx, *context: object) -> None:
    """A docstring names a source by its key in the bibliography."""
    lines = context[-1]
    assert isinstance(lines, list)
    for k, line in enumerate(lines):
        for key in _SOURCES:
            if line.lstrip().startswith(key):
                lines[k] = line.replace(key, f":doc:`{key} </bibliography>`", 1)


def _hide_signature(_app: Sphinx, _what: str, _name: str, value: object, *_: object) -> object:
    """Users read results, and never make them."""
    is_result = dataclasses.is_dataclass(value) and value is not fgnfast.traffic.Trace
    return ("", None) if is_result else None


def _move_readme(_app: Sphinx, _path: Path, _page: str, content: list[str]) -> None:
    """As the front page, its links start from this folder."""
    content[0] = re.sub(r"\]\((?!docs/|#|http)", "](../", content[0]).replace("](docs/", "](")


def setup(app: Sphinx) -> None:
    app.connect("autodoc-process-docstring", _link_sources, priority=900)
    app.connect("autodoc-process-signature", _hide_signature, priority=100)
    app.connect("include-read", _move_readme)
