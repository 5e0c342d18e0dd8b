"""`python -m workflows.cli`."""

import sys

from workflows.cli.command import main

sys.exit(main())
