"""A panel as a deck for another solver."""
