"""Calls in worker processes, or on a caller's executor."""
