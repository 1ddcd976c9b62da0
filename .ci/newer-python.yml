# `make test-networkx` has micromamba install this, since the newest NetworkX needs it.
channels: [conda-forge]
dependencies:
  - python=3.13
