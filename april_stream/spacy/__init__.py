"""The spaCy component that `spacy_component.py` registers.

`pipe.py` parses a Doc, `trees.py` keeps the trees in it, `merging.py` fits them to tokens that are
merged later, and `benepar.py` shows them as benepar does.
`dependencies.py` fills spaCy's own fields.
"""
