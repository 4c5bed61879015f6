"""Finding the linear recurring relations of a user's table, independently of any code."""
