"""The result document's types. Keys may be added to them, but never renamed or removed."""
