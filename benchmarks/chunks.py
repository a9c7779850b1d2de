"""How long chunks are and where they end, when a talk's bare words are fed one at a time.

python benchmarks/chunks.py $CORPORA/talk/podcasts-dev.tsv [--grammar NAME] [--words N]
"""

import argparse
import csv
import statistics
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from tables import table

from april_stream import Parser

# Articles, and words that are nearly always prepositions or conjunctions.
DANGLING = """a an the of to in on at by for from with into about as than and or but nor because if
    although between through during without"""


def recordings(path: Path, most_words: int | None) -> Iterator[list[dict[str, str]]]:
    with path.open(encoding="utf-8", newline="") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        for _, own in groupby(rows, lambda row: row["recording"]):
            yield list(own)[:most_words]


def measured(parser: Parser, rows: list[dict[str, str]]) -> Iterator[tuple[int, dict, list[int]]]:
    """For each chunk: its size, its last word's row, and how many words each of its own waited."""
    fed, row_ending_at = [], {}

    def pieces() -> Iterator[str]:
        offset = 0
        for number, row in enumerate(rows):
            fed.append(row["word"].lower() + " ")
            offset += len(fed[-1])
            row_ending_at.update(dict.fromkeys(range(offset - len(fed[-1]), offset), number))
            yield fed[-1]

    for chunk in parser.chunks(pieces(), input="words"):
        first, last = row_ending_at[chunk.start], row_ending_at[chunk.end]
        yield last + 1 - first, rows[last], [len(fed) - 1 - n for n in range(first, last + 1)]


def figures(parser: Parser, talks: list[list[dict[str, str]]]) -> list[object]:
    sizes, lasts, waits = zip(
        *(each for rows in talks for each in measured(parser, rows)), strict=True
    )
    delays = [wait for own in waits for wait in own]
    return [
        statistics.mean(sizes),
        f"{statistics.mean(row['word'].lower() in DANGLING.split() for row in lasts):.1%}",
        f"{statistics.mean(bool(row['punctuation']) for row in lasts):.1%}",
        f"{statistics.median(delays):g}, {max(delays)}",
    ]


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    arguments.add_argument("talk", type=Path)
    arguments.add_argument("--grammar", default="english")
    arguments.add_argument("--words", type=int, help="take only so many of each recording")
    args = arguments.parse_args()
    talks = list(recordings(args.talk, args.words))
    ways = {"the defaults": {}, "`--live`": {"live": True}, "`--punctuate`": {"punctuate": True}}
    head = ["", "words a chunk", "dangling", "at a mark", "words waited: median, most"]
    rows = ([name, *figures(Parser(args.grammar, **way), talks)] for name, way in ways.items())
    table(f"Chunks of {args.talk.name}", head, rows)


if __name__ == "__main__":
    main()
