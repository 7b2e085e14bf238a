"""Puts generated tables into a page of the manual, between markers that name them."""

import re
from pathlib import Path

DOCS = Path(__file__).parents[1] / "docs"


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def publish(page, name, text, write):
    """Print the text and, if `write`, put it between <!-- name --> and <!-- end -->."""
    print(f"\n{name}\n{text}", flush=True)
    if write:
        replace(page, name, text)


def replace(page, name, text):
    path = DOCS / page
    pattern = rf"(<!-- {name} -->\n).*?(<!-- end -->)"
    new, count = re.subn(
        pattern, lambda m: f"{m[1]}{text}\n{m[2]}", path.read_text(), flags=re.DOTALL
    )
    if count != 1:
        raise SystemExit(f"{path} must have one marker <!-- {name} -->")
    path.write_text(new)
