"""The SOAP operations of the fake site."""
