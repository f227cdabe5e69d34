"""Scheme's values: their types, numbers, conditions, ports and printed form."""
