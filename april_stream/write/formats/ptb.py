"""One tree a line, in Penn brackets."""

from april_stream.tree import Sentence
from april_stream.write.writer import Writer


class PennWriter(Writer):
    suffix = ".ptb"

    def sentence(self, sentence: Sentence) -> str:
        return f"{sentence.tree}\n"


writer = PennWriter
