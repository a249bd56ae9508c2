"""What fails any browser test: a console error, a policy violation, a request to another host."""

import re
from urllib.parse import urlsplit


class Watch:
    def __init__(self):
        self._errors = []
        self._requests = []
        self._hosts = set()
        # Chromium logs every refused input as an error, and each request for more of a file.
        self._expected = ["status of (409|422)"]

    def follow(self, context, address):
        self.allow_host(address)
        context.on("console", self._note)
        context.on("weberror", lambda error: self._errors.append(f"Uncaught: {error.error}"))
        context.on("request", lambda request: self._requests.append(request.url))

    def allow_host(self, address):
        self._hosts.add(urlsplit(address).netloc)

    def allow_error(self, pattern):
        self._expected.append(pattern)

    def faults(self):
        errors = [text for text in self._errors if not re.search("|".join(self._expected), text)]
        return errors + [f"Request to {url}" for url in self._requests if self._is_foreign(url)]

    def _note(self, message):
        if message.type == "error":
            self._errors.append(message.text)

    def _is_foreign(self, url):
        parts = urlsplit(url)
        return parts.scheme not in {"data", "blob"} and parts.netloc not in self._hosts
