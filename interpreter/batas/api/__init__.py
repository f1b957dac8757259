"""What programs call. `batas` re-exports the public part."""
