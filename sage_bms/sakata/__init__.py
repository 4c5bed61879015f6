"""Arrays and their linear recurring relations. Nothing here knows of codes."""
