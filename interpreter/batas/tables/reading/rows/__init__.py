"""Step 4: which rows are data."""
