"""A site's own name, look and tests, from its `site.toml`."""
