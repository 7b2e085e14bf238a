"""Draws the manual's pictures, and collects those that its examples save."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))
from pictures import ideas, processes, recipes

from page_examples import failures
from pages import DOCS


def from_examples(page):
    names = {}
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        print(*failures(page, names), sep="", end="")
        for picture in Path(folder).glob("*.png"):
            if f"figures/{picture.name})" in page.read_text():
                shutil.copy(picture, DOCS / "figures")
        os.chdir(DOCS)
    if page.parent.name == "recipes" and page.stem in recipes.BY_PAGE:
        recipes.BY_PAGE[page.stem](**names)


if __name__ == "__main__":
    ideas.draw()
    processes.draw()
    for page in DOCS.glob("**/*.md"):
        from_examples(page)
