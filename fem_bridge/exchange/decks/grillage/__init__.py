"""A grillage for other solvers: as solids for CalculiX, and as folded shells for the rest."""
