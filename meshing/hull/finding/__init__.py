"""The hull's outer skin, found among all else that its file holds."""
