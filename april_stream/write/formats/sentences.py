"""One sentence a line, with its white space made single spaces."""

from april_stream.tree import Sentence
from april_stream.write.writer import Writer


class SentenceWriter(Writer):
    def sentence(self, sentence: Sentence) -> str:
        words = sentence._analysis.words
        return "".join((word.gap and " ") + word.text for word in words).lstrip(" ") + "\n"


writer = SentenceWriter
