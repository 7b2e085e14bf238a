"""Checks and conversions of what callers pass, and of the memory that their calls need."""
