"""Step 1: each kind of file or frame as parts, whose cells go through the later steps."""
