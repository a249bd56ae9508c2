from urllib.parse import urldefrag

import pytest

from pages import Page


@pytest.mark.slow
def test_no_link_is_dead_or_leaves_the_site(server):
    """Crawl from the home page. A link with inputs is opened, but its own links are not."""
    waiting, pages = [("/", "/")], {}
    while waiting:
        source, link = waiting.pop()
        assert link.startswith(("/", "#")), f"{source} links to {link}"
        address, fragment = urldefrag(link)
        address = address or source
        if address not in pages:
            response = server.get(address)
            assert response.status_code == 200, f"{source} links to {link}"
            is_page = response.headers["content-type"].startswith("text/html")
            page = pages[address] = Page(response.text) if is_page else None
            if page and "?" not in address:
                assert "does not replace clinical judgement" in page.text()
                links = page.attributes("href") + page.attributes("src")
                waiting += [(address, each) for each in links]
        if fragment:
            assert fragment in pages[address].attributes("id"), f"{source} links to {link}"
    assert "/cases/troponin" in pages
