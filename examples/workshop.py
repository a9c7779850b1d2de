"""Priority functions that know a little about a repair shop: python examples/workshop.py

In the second lattice "in" and "on" sound just the same. What is said after them settles it.
"""

from pathlib import Path

from april_stream import Parser
from april_stream.lattices import Context, parse_lattices

HERE = Path(__file__).parent
PLURALS = {"bolts", "handles", "parts", "screws"}
SINGULAR_DETERMINERS = {"a", "this", "each", "one"}
# What one thing cannot be screwed on to.
NOT_FIXTURES = {"bolt", "bolts", "handle", "handles", "screw", "screws", "washer", "wrench"}


def consumer(word: str, context: Context) -> float:
    """How well a word suits the phrase that is waiting for it."""
    if context.daughters == ("ScrewOn", "Thing", "on") and word in NOT_FIXTURES:
        return 0.05
    if context.label == "Thing" and word in PLURALS and SINGULAR_DETERMINERS & set(context.words):
        return 0.05
    return 1.0


def main() -> None:
    parser = Parser(lattice_rules=str(HERE / "workshop.rules"))
    for name in ("workshop-parts.slf", "workshop-screw.slf"):
        text = (HERE / name).read_text(encoding="utf-8")
        for sentence in parse_lattices(parser, text, consumer=consumer):
            print(sentence.tree)


if __name__ == "__main__":
    main()
