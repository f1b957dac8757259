"""The one evaluator: rules applied to columns of data."""
