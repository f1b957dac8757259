"""From a value back to what it came from: causes of faults, and derivations."""
