"""Step 3: from a sheet's own shape to one row for each key."""
