"""The output formats of `april-stream search`."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

from april_stream.cli.console import harmless
from april_stream.scheme import Scheme
from april_stream.search.matching import Match
from april_stream.search.syntax import compiled
from april_stream.settings import Settings
from april_stream.tree import Sentence, Tree
from april_stream.treebank import Outline, leaf
from april_stream.words import GivenTree, Word
from april_stream.write.html import HtmlWriter, Section, section_of
from april_stream.write.jsonl import as_line, placed
from april_stream.write.writer import Writer

_CONTEXT = 36
"""Characters on each side of a match."""
_PLACE_COLOUR, _MATCH_COLOUR, _NO_COLOUR = "\x1b[35m", "\x1b[1;31m", "\x1b[0m"

Lazy = Callable[[], Sentence]


class MatchWriter(Writer):
    """Writes what matches a pattern. The draft of a sentence with no match is None."""

    def __init__(self, settings: Settings, pattern: str) -> None:
        super().__init__(settings)
        compiled(pattern)
        self._pattern = pattern

    def draft(self, sentence: Sentence) -> Any:
        return self._draft(sentence.structure.outline, sentence.scheme, lambda: sentence)

    def draft_given(self, tree: GivenTree) -> Any:
        return self._draft(tree.outline, tree.scheme, tree.sentence)

    def _draft(self, outline: Outline, scheme: Scheme, sentence: Lazy) -> Any:
        matches = compiled(self._pattern).matches(outline, scheme)
        return self._drafted(matches, outline, sentence) if matches else None

    def place(self, draft: Any, doc: str, index: int) -> str:
        return "" if draft is None else self._placed(draft, doc, index)

    @abstractmethod
    def _drafted(self, matches: list[Match], outline: Outline, sentence: Lazy) -> Any: ...

    def _placed(self, draft: Any, doc: str, index: int) -> str:
        return draft


class CountWriter(MatchWriter):
    _total = 0

    def _drafted(self, matches: list[Match], outline: Outline, sentence: Lazy) -> int:
        return len(matches)

    def _placed(self, draft: int, doc: str, index: int) -> str:
        self._total += draft
        return ""

    def closing(self) -> str:
        return f"{self._total}\n"


class SubtreeWriter(MatchWriter):
    def _drafted(self, matches: list[Match], outline: Outline, sentence: Lazy) -> str:
        return "".join([_brackets(outline, match.node) + "\n" for match in matches])


class ConcordanceWriter(MatchWriter):
    def __init__(self, settings: Settings, pattern: str, coloured: bool) -> None:
        super().__init__(settings, pattern)
        self.coloured = coloured

    def _drafted(self, matches: list[Match], outline: Outline, sentence: Lazy) -> list[str]:
        whole = sentence()
        return [self._line(whole, whole.structure.preorder[match.node]) for match in matches]

    def _line(self, sentence: Sentence, node: int) -> str:
        words, structure = sentence.analysis.words, sentence.structure
        phrase = structure.phrase(node)
        first, last = structure.ranks[phrase.first], structure.ranks[phrase.last]
        before = _spaced(words[max(0, first - _CONTEXT) : first]).lstrip()
        inside, after = _spaced(words[first:last]), _spaced(words[last : last + _CONTEXT])
        if not inside:
            inside = "".join(
                f" {word.text}" for word in structure.words[phrase.first : phrase.last]
            )
        if before and inside.startswith(" "):
            before += " "
        if len(before) > _CONTEXT:
            before = "…" + before[1 - _CONTEXT :]
        if len(after) > _CONTEXT:
            after = after[: _CONTEXT - 1] + "…"
        match = self._in_colour(f"[{harmless(inside.lstrip())}]", _MATCH_COLOUR)
        return f"{harmless(before):>{_CONTEXT}}{match}{harmless(after)}"

    def _placed(self, draft: list[str], doc: str, index: int) -> str:
        name = harmless(doc).replace("\n", "\\n")
        place = self._in_colour(f"{name}:{f'{index + 1}:':<6}", _PLACE_COLOUR)
        return "".join([f"{place} {line}\n" for line in draft])

    def _in_colour(self, text: str, colour: str) -> str:
        return colour + text + _NO_COLOUR if self.coloured else text


class RecordWriter(MatchWriter):
    def _drafted(self, matches: list[Match], outline: Outline, sentence: Lazy) -> list[str]:
        whole = sentence()
        return [
            as_line(
                {
                    **whole.notes,
                    **_record(whole, match.node),
                    "named": {name: _record(whole, node) for name, node in match.named.items()},
                    "sentence": whole.text,
                }
            )
            for match in matches
        ]

    def _placed(self, draft: list[str], doc: str, index: int) -> str:
        return "".join([placed(line, doc, index) for line in draft])


class PageWriter(MatchWriter):
    def __init__(self, settings: Settings, pattern: str) -> None:
        super().__init__(settings, pattern)
        self._page = HtmlWriter(settings)

    def begin(self, doc: str) -> str:
        return self._page.begin(doc)

    def _drafted(self, matches: list[Match], outline: Outline, sentence: Lazy) -> Section:
        whole = sentence()
        return section_of(whole, {whole.structure.preorder[match.node] for match in matches})

    def _placed(self, draft: Section, doc: str, index: int) -> str:
        return self._page.place(draft, doc, index)

    def closing(self) -> str:
        return self._page.closing()


def _record(sentence: Sentence, place: int) -> dict[str, object]:
    outline, tree = sentence.structure.outline, Tree(sentence, sentence.structure.preorder[place])
    return {
        "label": outline.labels[place],
        "start": tree.start,
        "end": tree.end,
        "first": tree.first,
        "last": tree.last,
        "text": tree.text,
        "tree": _brackets(outline, place),
    }


def _spaced(words: Sequence[Word]) -> str:
    """On one line, with a space before the first word if the text has any there."""
    return "".join([(word.gap and " ") + word.text for word in words])


def _brackets(outline: Outline, top: int) -> str:
    """A word has no brackets of its own."""
    labels, mothers, ends = outline
    parts = []
    for node in range(top, ends[top]):
        if ends[node] > node + 2:
            parts.append(f"({labels[node]}")
        elif ends[node] == node + 2:
            parts.append(leaf(labels[node + 1], labels[node]))
            mother = mothers[node]
            while mother >= top and ends[mother] == node + 2:
                parts[-1] += ")"
                mother = mothers[mother]
    return " ".join(parts) or labels[top]
