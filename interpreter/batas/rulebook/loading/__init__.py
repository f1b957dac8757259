"""Reading rule folders: YAML, its schema, seals and the cache."""
