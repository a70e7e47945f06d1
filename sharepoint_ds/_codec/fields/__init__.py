"""SharePoint columns and their values, in both directions."""
