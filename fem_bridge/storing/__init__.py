"""Step 4, store: the document, the field files and the folder."""
