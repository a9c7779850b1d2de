"""One module for each value of `--input`.

Each has `reader(source)`. One that `auto` can recognise also has `SIGNATURE`: a pattern for the
`regex` library that matches how such an input begins, and looks no further than it consumes.
"""
