"""Learning punctuation, capitals and repairs from transcripts and prose."""
