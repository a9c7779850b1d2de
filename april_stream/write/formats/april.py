"""One tree a line, in the labelled square brackets of the APRIL papers, without word tags."""

from april_stream.tree import Sentence, Tree
from april_stream.write.writer import Writer


class AprilWriter(Writer):
    def sentence(self, sentence: Sentence) -> str:
        top, (first, *others) = sentence.tree, sentence.tree.children
        # The papers have no node above the sentence, so the root shows only when it must.
        if isinstance(first, Tree) and not others:
            top = first
        words = [t.text.replace("[", "-LSB-").replace("]", "-RSB-") for t in sentence.tokens]
        for phrase in reversed(list(top.walk())):
            words[phrase.first] = f"[{phrase.label} {words[phrase.first]}"
            words[phrase.last - 1] += "]"
        return " ".join(words) + "\n"


writer = AprilWriter
