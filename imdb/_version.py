"""The release's number, for any layer to use."""

VERSION = "2.0.0"
