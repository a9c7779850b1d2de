"""Public corpora in; grammars and the manual's figures out. docs/recipes.md is the guide."""
