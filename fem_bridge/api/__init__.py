"""What the exported names and the commands do: each puts the steps in order."""
