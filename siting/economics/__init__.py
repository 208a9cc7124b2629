"""What a plant costs, what it earns, and whether it pays."""
