"""The shipped grammars and the scheme files that describe them."""
