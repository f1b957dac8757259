"""Who has approved which text: seals, their signatures, and an office's settings."""
