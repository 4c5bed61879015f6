"""General helpers: argument checking, size limits, saving, progress bars and parallel execution."""
