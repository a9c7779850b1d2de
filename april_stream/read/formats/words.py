"""A recogniser's bare words, in which case and line breaks mean nothing."""

from functools import partial

from april_stream.read.tokenizer import Tokenizer
from april_stream.words import Style

reader = partial(Tokenizer, style=Style.SPEECH)
