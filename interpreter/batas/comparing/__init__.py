"""Holding two versions of the law, or two results, against each other."""
