"""The rulebook: every regulation as a static site."""
