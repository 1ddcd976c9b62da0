"""What downloads and live searches share: a `client`, `retry`, `rate_limits` and `secrets`."""
