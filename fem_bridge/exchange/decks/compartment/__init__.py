"""A hull's compartment as folded shells, or as solids."""
