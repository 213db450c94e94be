"""From a model to a mesh of curved quadrilaterals."""
