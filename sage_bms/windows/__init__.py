"""Windows on a defining set, their designed distance, and the search for a good one."""
