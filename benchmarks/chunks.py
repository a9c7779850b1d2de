"""How long chunks are and where they end, when a talk's bare words are fed one at a time.

python benchmarks/chunks.py $CORPORA/talk/podcasts-dev.tsv [--grammar NAME] [--words N] [--live]
"""

import argparse
import csv
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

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


class Measured(NamedTuple):
    dangles: bool
    ends_sentence: bool
    at_mark: bool
    waits: list[int]
    """For each of the chunk's words, how many more had been fed when it came out."""


def measured(parser: Parser, rows: list[dict[str, str]]) -> Iterator[Measured]:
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
        yield Measured(
            rows[last]["word"].lower() in DANGLING.split(),
            chunk.ends_sentence,
            bool(rows[last]["punctuation"]),
            [len(fed) - 1 - number for number in range(first, last + 1)],
        )


def figures(chunks: list[Measured]) -> list[object]:
    waits = [wait for chunk in chunks for wait in chunk.waits]
    return [
        len(waits) / len(chunks),
        f"{mean(chunk.dangles for chunk in chunks):.2%}",
        f"{mean(chunk.dangles and not chunk.ends_sentence for chunk in chunks):.2%}",
        f"{mean(chunk.at_mark for chunk in chunks):.1%}",
        f"{median(waits):g}, {max(waits)}",
    ]


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    arguments.add_argument("talk", type=Path)
    arguments.add_argument("--grammar", default="english")
    arguments.add_argument("--words", type=int, help="take only so many of each recording")
    arguments.add_argument("--live", action="store_true")
    args = arguments.parse_args()
    parser = Parser(args.grammar, live=args.live)
    chunks = [each for rows in recordings(args.talk, args.words) for each in measured(parser, rows)]
    head = ["words a chunk", "dangling", "dangling in mid-sentence", "at a mark"]
    table(f"Chunks of {args.talk.name}", [*head, "words waited: median, most"], [figures(chunks)])


if __name__ == "__main__":
    main()
