"""What the decks of a grillage and of a compartment share."""
