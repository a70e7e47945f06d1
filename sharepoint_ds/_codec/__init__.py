"""XML to the model and back, with no network."""
