"""What is solved: a panel's shape, stiffness, supports and loads."""
