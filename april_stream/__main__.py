"""`python -m april_stream` is `april-stream`."""

import sys

from april_stream.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
