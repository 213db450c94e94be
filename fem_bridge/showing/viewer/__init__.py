"""The window in which stored fields are explored."""
