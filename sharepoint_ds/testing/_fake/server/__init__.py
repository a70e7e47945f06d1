"""HTTP and sign-in for the fake site."""
