"""Drives the compiled engine. It is imported only when it is used, so all else works without it."""
