"""What `check` looks for in rules that load."""
