"""The one place of the version: the programs, the packages and the image take it from here."""

__version__ = "0.2.0"
