"""The keys of a project: one module for each of its tables."""
