"""Reading and writing matrices in the file formats of other tools."""
