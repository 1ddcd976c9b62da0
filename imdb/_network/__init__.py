"""What downloads and live searches share: an HTTP `client`, when to `retry`, and `rate_limits`."""
