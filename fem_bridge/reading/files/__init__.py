"""Users' files as they are really saved, turned into plain keys and values."""
