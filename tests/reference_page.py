"""Makes docs/reference.md from the docstrings of the installed package."""

import dataclasses
import importlib
import inspect
import re

from pages import DOCS

MODULES = ("fgnfast", "fgnfast.traffic", "fgnfast.dask", "fgnfast.reference")
LISTS = ("Parameters", "Attributes", "Returns", "Yields", "Raises", "Warns")


def as_markdown(docstring):
    summary, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", docstring, flags=re.MULTILINE)
    blocks = [summary.strip()]
    for title, body in zip(parts[::2], parts[1::2], strict=True):
        if title in LISTS:
            entries = re.findall(r"^(\S.*)((?:\n+ .*)*)", body, re.MULTILINE)
            body = "\n".join(entry(head, text) for head, text in entries)
        elif title == "Examples":
            body = f"```pycon\n{body.strip()}\n\n```"
        blocks += [f"*{title}*", body.strip()]
    return "\n\n".join(blocks).replace("```", "\0").replace("``", "`").replace("\0", "```")


def entry(head, text):
    name, _, kind = head.partition(" : ")
    return f"- `{name}`" + f" ({kind})" * bool(kind) + f": {' '.join(text.split())}" * bool(text)


def call(name, function):
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name not in ("self", "cls")]
    return re.sub(r"<function (\w+) at \w+>", r"\1", f"{name}{inspect.Signature(bare)}")


def section(prefix, name, value):
    is_class = inspect.isclass(value)
    is_made_by_users = not is_class or not (
        dataclasses.is_dataclass(value) or issubclass(value, Warning)
    )
    yield f"### {prefix}{name}"
    if is_made_by_users:
        yield f"`{call(name, value)}`"
    yield as_markdown(inspect.getdoc(value))
    for member, item in vars(value).items() if is_class else ():
        function = getattr(value, member, None)
        if not member.startswith("_") and (
            inspect.isroutine(function) or isinstance(item, property)
        ):
            shown = call(member, function) if inspect.isroutine(function) else member
            yield f"**`{name}.{shown}`**\n{as_markdown(inspect.getdoc(function) or '')}".strip()


def page():
    blocks = [
        "# Reference",
        "Every public Python name. `python tests/reference_page.py` makes this page from the "
        "docstrings.\n[C++](cpp.md#what-is-there) and [C](c.md) have pages of their own.",
    ]
    for module in map(importlib.import_module, MODULES):
        prefix = f"{module.__name__}.".removeprefix("fgnfast.")
        names = sorted(module.__all__, key=lambda name: (name[0].isupper(), name))
        blocks += [
            f"## {module.__name__}",
            inspect.getdoc(module).split("\n\n")[0],
            ", ".join(f"[{name}](#{prefix[:-1]}{name.lower()})" for name in names),
        ]
        for name in names:
            blocks += section(prefix, name, getattr(module, name))
    return "\n\n".join(blocks) + "\n"


if __name__ == "__main__":
    (DOCS / "reference.md").write_text(page())
