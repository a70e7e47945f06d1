"""Recording calls above sign-in, and replaying them with no network and no password."""
