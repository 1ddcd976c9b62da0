# `make lint` has micromamba install these, which are not Python packages.
channels: [conda-forge]
dependencies:
  - biome=2.4.10
  - clang-format=22.1.6
