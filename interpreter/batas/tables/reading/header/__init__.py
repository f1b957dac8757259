"""Step 2: where the table begins, which column feeds which field, and what is said of each."""
