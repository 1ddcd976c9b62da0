# `make firefox` has micromamba install these, for tests/web/test_firefox.py.
channels: [conda-forge]
dependencies:
  - firefox=157.0
  - geckodriver=0.37.1
