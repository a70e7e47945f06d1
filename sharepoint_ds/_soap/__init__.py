"""SOAP over HTTP: proxies, sign-in, retries and cassettes."""
