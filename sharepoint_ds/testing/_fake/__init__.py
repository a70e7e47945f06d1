"""A SharePoint site in a thread, for tests."""
