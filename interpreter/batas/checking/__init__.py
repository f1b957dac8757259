"""What is probably a mistake in the rules, though they can be run."""
