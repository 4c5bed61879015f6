"""The base class that all our linear codes share, and a subpackage for each family of codes."""
