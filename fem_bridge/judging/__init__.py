"""Step 3, judge: each member is a job that can run anywhere, and gives a record."""
