"""A run that is limited to some dates."""
