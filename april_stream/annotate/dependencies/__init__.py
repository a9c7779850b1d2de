"""Universal Dependencies for a finished Penn tree. See docs/dependencies.md.

1. `attachment`: in each phrase one daughter is the head, and each other attaches to a sister.
2. `morphology`: each word gets its universal tag and features.
3. `lemmas`: each word gets its lemma.
"""
