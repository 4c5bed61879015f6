"""Words and matrices as NumPy arrays of labels: the way in, the way out, and arithmetic."""
