"""Reading arguments, limits, saving, the versions of Sage, and executors."""
