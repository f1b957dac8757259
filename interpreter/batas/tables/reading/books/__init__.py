"""Step 1 for workbooks: what each format stores, and from that what a sheet shows."""
