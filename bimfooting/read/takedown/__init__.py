"""Column loads estimated from the building itself."""
