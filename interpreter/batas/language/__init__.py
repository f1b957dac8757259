"""The formula language: grammar, tree, types and units."""
