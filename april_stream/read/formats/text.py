"""Running prose."""

from april_stream.read.tokenizer import Tokenizer

reader = Tokenizer
