"""Shows that the recipes still run from end to end. The figures that it prints mean nothing."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from recipes.__main__ import main
from recipes.miniature.sources import publish


def recipe(*words: str | Path) -> None:
    print("$ python -m recipes", *words, flush=True)
    if status := main(list(map(str, words))):
        sys.exit(status)


def run_all(folder: Path) -> None:
    corpora, made = folder / "corpora", folder / "rebuilt"
    published = publish(folder)
    fetch: list[str | Path] = ["fetch", "--corpora", corpora, "--lists", published.lists]
    fetch += ["--susanne", published.susanne]
    # The sums are taken from a clone, and a download then has to match them.
    recipe(*fetch, "--sources", published.clones, "--record")
    shutil.rmtree(corpora)
    recipe(*fetch, "--sources", published.clones.as_uri())
    recipe("rebuild", "--corpora", corpora, "--miniature", "--output", made)
    grammar = made / "english-fast.grammar"
    recipe(
        "tables", "--corpora", corpora, "--grammars", grammar, "--detail", grammar, "--jobs", "2"
    )


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        run_all(Path(temporary))
