"""Plating and its stiffeners in one model: Method 5, the comparison and the verdict."""
