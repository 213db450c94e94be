"""Step 2, build: from a project's keys to the boat and its members. Nothing is judged."""
