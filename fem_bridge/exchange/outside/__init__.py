"""Meshes and resultants that users bring from other programs."""
