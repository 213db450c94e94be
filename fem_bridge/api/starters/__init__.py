"""What `init` writes: a commented project, and a workbook to fill in."""
