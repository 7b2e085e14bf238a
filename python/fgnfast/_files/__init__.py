"""Reading and writing files. Nothing here computes statistics or prints."""
