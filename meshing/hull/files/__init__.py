"""The faces in a hull file, of each format."""
