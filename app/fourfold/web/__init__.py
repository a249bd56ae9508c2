"""The HTTP side: pages, the API, and the server that runs them."""
