"""The YAML file that tells `april-stream count` what to count."""

from collections.abc import Collection, Iterator

from yaml import MappingNode, Node, ScalarNode, SequenceNode

from april_stream.errors import SettingsError, not_one_of
from april_stream.search.counting import WORDS, Measures
from april_stream.search.labels import PatternError
from april_stream.search.syntax import compiled

_KEYS = "counts", "ratios", "empty_elements"
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


def measures_in(top: Node | None, name: str) -> Measures:
    """It takes YAML's nodes and not their values, so that a mistake can be given its line."""
    if top is None:
        raise SettingsError(f"{name}:1: the file is empty; it should have counts")
    return _File(name).measures(top)


class _File:
    def __init__(self, name: str) -> None:
        self._name = name
        self._columns = {"doc", WORDS}

    def measures(self, top: Node) -> Measures:
        parts = {
            self._one_of(key, _KEYS): value
            for key, value in self._pairs(top, "counts:, and under it a name for each pattern")
        }
        if "counts" not in parts:
            raise self._fault(top, "counts is missing")
        counts = {
            name: self._patterns(value)
            for name, value in self._named(parts["counts"], "names, each with a pattern")
        }
        ratios = {
            name: self._ratio(value, [WORDS, *counts])
            for name, value in self._named(parts.get("ratios"), "names, each with two counts")
        }
        if "empty_elements" not in parts:
            return Measures(counts, ratios)
        return Measures(counts, ratios, _TRUTHS[self._one_of(parts["empty_elements"], _TRUTHS)])

    def _named(self, node: Node | None, wanted: str) -> Iterator[tuple[str, Node]]:
        if node is None or node.value == "":
            return
        for key, value in self._pairs(node, wanted):
            if (name := self._text(key, "a name")) in self._columns:
                raise self._fault(key, f"the table already has a column called {name!r}")
            self._columns.add(name)
            yield name, value

    def _patterns(self, node: Node) -> tuple[str, ...]:
        if isinstance(node, SequenceNode) and node.value:
            return tuple(map(self._pattern, node.value))
        return (self._pattern(node),)

    def _pattern(self, node: Node) -> str:
        pattern = self._text(node, "a pattern, in quotes if it holds a colon or a brace")
        try:
            compiled(pattern)
        except PatternError as error:
            raise self._fault(node, str(error)) from None
        return pattern

    def _ratio(self, node: Node, counts: list[str]) -> tuple[str, str]:
        if not isinstance(node, SequenceNode) or len(node.value) != 2:
            raise self._fault(node, f"expected the names of two counts, such as [{counts[-1]}, W]")
        return self._one_of(node.value[0], counts), self._one_of(node.value[1], counts)

    def _pairs(self, node: Node, wanted: str) -> list[tuple[Node, Node]]:
        if not isinstance(node, MappingNode):
            raise self._fault(node, f"expected {wanted}")
        return node.value

    def _one_of(self, node: Node, choices: Collection[str]) -> str:
        if (text := self._text(node, "a name")) not in choices:
            raise self._fault(node, not_one_of(text, choices))
        return text

    def _text(self, node: Node, wanted: str) -> str:
        # YAML would take the !NP of `!NP < VB` for a type, and hand on the rest.
        if _first_character(node) == "!":
            raise self._fault(node, "put quotes round what begins with !")
        if not isinstance(node, ScalarNode) or not node.value:
            raise self._fault(node, f"expected {wanted}")
        return node.value

    def _fault(self, node: Node, cause: str) -> SettingsError:
        return SettingsError(f"{self._name}:{node.start_mark.line + 1}: {cause}")


def _first_character(node: Node) -> str:
    mark = node.start_mark
    return mark.buffer[mark.pointer] if mark.buffer else ""
