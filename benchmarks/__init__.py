"""Side-by-side timings: `python3 dev.py python -m benchmarks`."""
