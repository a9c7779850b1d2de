"""Watching a run: a recording of the window, shown as a table or as a page that replays it."""
