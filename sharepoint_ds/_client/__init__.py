"""A site and its three services, with typed results."""
