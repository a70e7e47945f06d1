"""Testing without a farm."""
