"""Taking a site off a farm: export, verify and sync."""
