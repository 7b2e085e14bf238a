"""Tables in text. Comments, separators and quotes have no meaning outside this folder."""
