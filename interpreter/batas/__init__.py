"""An exact, auditable rules engine for Philippine electricity regulation."""
