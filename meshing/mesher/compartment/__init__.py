"""The mesh of a compartment: bands along its ribs, and patches between them."""
