"""`[hull]`: a CAD or mesh file as the project's panels."""
