"""Anything that a caller passes, checked. Series become one batch, with labels and times."""
