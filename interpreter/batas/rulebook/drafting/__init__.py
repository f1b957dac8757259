"""Writing new rule files."""
