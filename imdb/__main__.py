"""`python -m imdb` is the `imdb` command. This file is also the one to give to spark-submit."""

import sys

from imdb.cli.main import main

sys.exit(main())
