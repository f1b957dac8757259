"""From the entries that stand in one period to a checked program."""
