"""Reading files and frames into checked pieces."""
