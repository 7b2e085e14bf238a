"""Runs the examples of a page of the manual, in the order in which a reader meets them."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

#: The interpreter's own folder comes first: it has fgnfast, and the test extra's cmake and ninja.
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def blocks(page, languages):
    """Pairs of a language and a text."""
    pattern = rf"^```({languages})\n(.*?)^```"
    return re.findall(pattern, page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def failures(page, names):
    """What does not print as the page shows. Variables go to `names`, and files to this folder."""
    found = []
    for language, text in blocks(page, "pycon|console"):
        if language == "console":
            found += shell_failures(text)
            continue
        examples = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
        runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
        runner.run(examples, out=found.append, clear_globs=False)
        names.update(examples.globs)
    return found


def shell_failures(text):
    for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        line, _, shown = example.partition("\n")
        run = subprocess.run(
            line,
            shell=True,
            text=True,
            env={**os.environ, "PATH": PATH},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        is_as_shown = doctest.OutputChecker().check_output(shown, run.stdout, doctest.ELLIPSIS)
        if not is_as_shown or run.returncode != (2 if "fgnfast: error" in shown else 0):
            yield f"$ {line}\n{run.stdout}(status {run.returncode})\n"
