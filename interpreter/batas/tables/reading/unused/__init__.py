"""An account of all that a sheet says and that was not used."""
