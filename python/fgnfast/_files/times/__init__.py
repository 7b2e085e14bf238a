"""Times: one cell of them, a whole column, and what they say of the rows."""
