"""The pictures, from arrays and labels. Each draws a bounded number of points."""
