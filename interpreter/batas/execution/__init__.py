"""Carrying out a run: its plan, its pieces, and where they are worked on."""
