"""One module for each value of `--format`. Each has `writer()`."""
