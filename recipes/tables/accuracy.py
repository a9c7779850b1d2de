"""Each table of docs/accuracy.md: the runs that it needs, and how it is laid out."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from pathlib import Path
from typing import NamedTuple

from april_stream.cli.gold import read_treebank
from april_stream.evaluate.metrics import Tally, claims_of, compare, figures
from april_stream.grammar.storage import load_scheme
from recipes.tables.runs import Evaluation, Runs, python
from recipes.tables.talk import boundary_score

_ABLATIONS = Path(__file__).parents[2] / "benchmarks" / "ablations.py"
_GIVEN = {"tokens": ("boundaries",), "tagged": ("boundaries", "tags")}
_SEARCHES = ("exact, evidence alone", "window, evidence alone", "window, with networks")


class Choice(NamedTuple):
    grammars: Sequence[str]
    detail: str
    """The grammar of the tables that show only one."""
    masc: str


def masc(runs: Runs, choice: Choice) -> str:
    measures = "tags", "boundaries", "brackets", "ancestor", "ill-formed"
    started = {}
    for grammar in choice.grammars:
        more = ["tagged"] if grammar == choice.detail else []
        for condition in "raw", "speech", "tokens", *more:
            started[grammar, condition] = _on_masc(runs, choice, grammar, condition)
    rows = []
    for (grammar, condition), run in started.items():
        given = _GIVEN.get(condition, ())
        scores = {m: score for m, score in run.result()["overall"]["all"].items() if m not in given}
        name = _name(grammar) if condition == "raw" else None
        rows.append([name, condition, *map(scores.get, measures)])
    return markdown(["grammar", "condition", *measures], rows)


def genres(runs: Runs, choice: Choice) -> str:
    measures = "tokens", "tags", "boundaries", "brackets", "functions"
    report = _on_masc(runs, choice, choice.detail, "raw").result()
    by_genre = sorted(report["genre"].items(), key=lambda item: -item[1].get("brackets", 0))
    by_length = [(f"{band} tokens", scores) for band, scores in report["length"].items()]
    parts = [("all", report["overall"]["all"]), *by_genre, *by_length]
    rows = ([name, *map(scores.get, measures)] for name, scores in parts)
    return markdown([f"{_name(choice.detail)}, raw", *measures], rows)


def novels(runs: Runs, choice: Choice) -> str:
    started = {
        grammar: runs.evaluate("mctb/dev.jsonl", grammar, "--condition", "tokens")
        for grammar in choice.grammars
    }
    rival = "a BERT parser trained on the Wall Street Journal, from its released output"
    gold, found = (
        runs.corpus("mctb/literature-dev.jsonl"),
        runs.corpus("mctb/literature-bert.jsonl"),
    )
    rows: list[list[object]] = [[rival, _brackets_of(gold, found), None]]
    for grammar, run in started.items():
        parts = run.result()["genre"]["literature"], run.result()["overall"]["all"]
        rows.append([_name(grammar), *(scores["brackets"] for scores in parts)])
    return markdown(["brackets", "novels", "all five genres"], rows)


def talk(runs: Runs, choice: Choice) -> str:
    tables = runs.corpus("talk/ami-dev.tsv"), runs.corpus("talk/earnings-dev.tsv")
    started = {
        grammar: [
            runs.start(boundary_score, table, grammar, form)
            for table in tables
            for form in ("words", "ctm")
        ]
        for grammar in choice.grammars
    }
    rows = ([_name(grammar), *(run.result() for run in own)] for grammar, own in started.items())
    head = ["boundaries", "AMI meetings: bare", "timed", "Earnings-22 calls: bare", "timed"]
    return markdown(head, rows)


def annealing(runs: Runs, choice: Choice) -> str:
    started = [
        runs.evaluate(choice.masc, choice.detail, "--condition", condition, "--search-error")
        for condition in ("raw", "speech")
    ]
    tables = [run.result()["search"] for run in started]
    measures = "boundaries", "brackets", "ill-formed"
    rows = ([name, *(t[name].get(m) for t in tables for m in measures)] for name in _SEARCHES)
    head = ["search", "raw: boundaries", *measures[1:], "speech: boundaries", *measures[1:]]
    return markdown(head, rows)


def confidences(runs: Runs, choice: Choice) -> str:
    report = _on_masc(runs, choice, choice.detail, "raw").result()
    tables = [report.get(f"{kind} confidence", {}) for kind in ("bracket", "boundary")]
    rows = []
    for band in sorted({band for table in tables for band in table}):
        row = [band]
        for counts in (table.get(band) for table in tables):
            row += [f"{counts['cases']:,}", f"{counts['right']:.2f}"] if counts else ["0", ""]
        rows.append(row)
    return markdown(["confidence", "brackets", "right", "boundaries", "right"], rows)


def networks(runs: Runs, choice: Choice) -> str:
    command = _ABLATIONS, runs.corpus("masc/train.jsonl"), runs.corpus("masc/dev.jsonl")
    printed = runs.start(python, command).result()
    return printed[printed.index("|") :].strip()


TABLES: dict[str, Callable[[Runs, Choice], str]] = {
    table.__name__: table
    for table in (masc, genres, novels, talk, annealing, confidences, networks)
}


def _on_masc(runs: Runs, choice: Choice, grammar: str, condition: str) -> Future[Evaluation]:
    return runs.evaluate(choice.masc, grammar, "--condition", condition, "--functions")


def _brackets_of(gold: Path, found: Path) -> float:
    """The score of another parser's trees for one document."""
    scheme = load_scheme("penn")
    (wanted,), (got,) = (read_treebank([path], scheme, quiet=True) for path in (gold, found))
    total: Tally = Counter()
    for tally in compare(*claims_of(wanted.sentences, got.sentences, scheme.punctuation)):
        total.update(tally)
    return figures(total)["brackets"]


def _name(grammar: str) -> str:
    return f"`{Path(grammar).stem}`"


def markdown(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """
    >>> print(markdown(["grammar", "tags"], [[None, 96.44]]))
    | grammar | tags |
    |---|---|
    | | 96.4 |
    """
    return "\n".join([_line(head), "|---" * len(head) + "|", *map(_line, rows)])


def _line(cells: Sequence[object]) -> str:
    shown = (f"{cell:.1f}" if isinstance(cell, float) else cell for cell in cells)
    return "".join("| " if cell is None else f"| {cell} " for cell in shown) + "|"
