"""Step 5: each cell as its field declares."""
