"""The benchmarks' figures as the Markdown tables of the docs."""

from collections.abc import Iterable, Sequence
from itertools import chain


def table(title: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in chain([head, ["---"] * len(head)], rows):
        cells = (f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)
