"""results.csv and results.xlsx."""
