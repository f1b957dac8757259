"""Proving a figure: explanations, seals and the ledger."""
