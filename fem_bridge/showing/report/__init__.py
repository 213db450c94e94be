"""report.html and report.pdf, with their pictures."""
