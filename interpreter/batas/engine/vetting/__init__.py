"""What can be seen only in a whole table: totals, repeats, lookalike names and mistyped dates."""
