"""The weights of codewords: enumeration, and the search for the minimum distance."""
