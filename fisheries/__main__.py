"""`python -m fisheries` is the `shoal` command."""

import sys

from fisheries.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
