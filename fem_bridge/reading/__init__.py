"""Step 1, read: from files, tables and notation to a project's keys. Nothing is computed."""
