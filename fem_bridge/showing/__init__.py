"""Step 5, show: the terminal, spreadsheets, report and viewer, from stored results alone."""
