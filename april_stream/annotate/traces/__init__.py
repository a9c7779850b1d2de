"""Restoring a finished tree's empty elements, and linking them to their antecedents.

It takes four stages, each of which sees what the earlier ones added:

1. `zeros`: null complementisers and null wh-words go into the slots between daughters.
2. `gaps`: each wh-phrase or fronted phrase, null ones included, chooses a slot for its `*T*`.
3. `rest`: the other empty elements go into slots.
4. `links`: each of those chooses an antecedent.

Every decision is a choice of one option or none, made by a perceptron. The surface tree is
only added to. See docs/traces.md.
"""
