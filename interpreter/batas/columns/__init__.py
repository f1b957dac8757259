"""Exact columns of numbers."""
