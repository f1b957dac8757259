"""What `check` says: the faults that stop rules from loading, and the review of those that load."""
