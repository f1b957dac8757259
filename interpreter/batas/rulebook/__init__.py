"""Rule files: loading, versions and the checks that need no data."""
