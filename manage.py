#!/usr/bin/env python
"""Django's own commands. An installed copy has them as `shoal manage`."""

import sys

from fisheries.cli.main import main

if __name__ == "__main__":
    sys.exit(main(["manage", *sys.argv[1:]]))
