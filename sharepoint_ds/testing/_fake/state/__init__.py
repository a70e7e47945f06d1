"""What the fake site holds. Nothing here knows XML or HTTP."""
