"""Punctuation, capitals and clean-up for a recogniser's words. See docs/speech.md."""
