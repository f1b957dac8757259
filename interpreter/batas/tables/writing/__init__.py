"""Writing output tables."""
