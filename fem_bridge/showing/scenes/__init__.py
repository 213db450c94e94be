"""Stored fields in 3D, as the report's pictures and the viewer draw them."""
