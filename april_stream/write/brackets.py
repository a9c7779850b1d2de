"""Trees as text in Penn brackets."""

from collections.abc import Sequence

from april_stream.treebank import Analysis, Phrase


def label_of(phrase: Phrase, function_mark: str) -> str:
    return phrase.label + function_mark + phrase.function if phrase.function else phrase.label


def escaped(text: str) -> str:
    return text.replace("(", "-LRB-").replace(")", "-RRB-")


def leaf(text: str, tag: str) -> str:
    r"""NLTK takes `\)` for an escaped bracket, so a final backslash gets a space after it.

    >>> print(leaf(":(", "SYM"), leaf("\\", "SYM"))
    (SYM :-LRB-) (SYM \ )
    """
    inside = escaped(f"{tag} {text}")
    return f"({inside} )" if text[-1] == "\\" else f"({inside})"


def penn_brackets(analysis: Analysis, phrases: Sequence[Phrase], function_mark: str) -> str:
    """One line. The phrases come daughters first, and the last holds the rest."""
    first, last = phrases[-1].first, phrases[-1].last
    parts = list(map(leaf, [w.text for w in analysis.words[first:last]], analysis.tags[first:last]))
    for phrase in phrases:
        parts[phrase.first - first] = (
            f"({label_of(phrase, function_mark)} {parts[phrase.first - first]}"
        )
        parts[phrase.last - first - 1] += ")"
    return " ".join(parts)
