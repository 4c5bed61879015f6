"""Weight distributions, the words of one weight, and the covering radius."""
