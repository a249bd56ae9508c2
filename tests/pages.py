"""Read a page the way a test needs to: its text, its form and its links."""

import re
from html.parser import HTMLParser

_VOID = {"input", "meta", "link", "img", "hr", "br"}
_NOT_A_NUMBER = re.compile(r"\b(nan|NaN|None|inf)\b")
_BLOCKS = {"p", "li", "td", "th", "h1", "h2", "h3", "summary", "caption", "div", "label"}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements = []
        self._texts = {}
        self._open = []
        self._all_text = []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attributes = dict(attrs)
        self.elements.append((tag, attributes))
        if tag not in _VOID:
            self._open.append((tag, attributes.get("id")))

    def handle_endtag(self, tag):
        if tag in _BLOCKS:
            self.handle_data(" ")
        assert self._open.pop()[0] == tag, f"</{tag}> closes another element"

    def handle_data(self, data):
        if self._open and self._open[-1][0] == "script":
            return
        self._all_text.append(data)
        for _, identifier in self._open:
            self._texts.setdefault(identifier, []).append(data)

    def text(self, identifier=None):
        parts = self._all_text if identifier is None else self._texts.get(identifier, [])
        return " ".join("".join(parts).split())

    def raw_text(self, identifier):
        return "".join(self._texts.get(identifier, []))

    def attributes(self, name, *tags):
        return [
            attributes[name]
            for tag, attributes in self.elements
            if name in attributes and (not tags or tag in tags)
        ]

    def by_id(self, identifier):
        (found,) = (each for _, each in self.elements if each.get("id") == identifier)
        return found

    @property
    def field_names(self):
        return set(self.attributes("name", "input", "select", "textarea"))

    def sent_fields(self):
        """What a browser with no script would send."""
        fields, select, is_first = {}, None, False
        for tag, each in self.elements:
            name, kind = each.get("name"), each.get("type")
            if tag == "select":
                select, is_first = fields.setdefault(name, []), True
                select.append("")
            elif tag == "option" and ("selected" in each or is_first):
                select[-1], is_first = each.get("value", ""), False
            elif tag == "textarea" and name:
                fields[name] = [self.raw_text(each["id"]).removeprefix("\n")]
            elif tag == "input" and (kind in ("text", "hidden") or "checked" in each):
                fields.setdefault(name, []).append(each["value"])
        return fields

    def values(self, *names):
        return [self.by_id(name)["value"] for name in names]


def result_page(response):
    """A page that shows a result. What a test expects to be absent is absent from an error too."""
    assert response.status_code == 200, response.text
    page = Page(response.text)
    # A form that only waits for values can be a 200, and has a lead as well.
    assert not page.attributes("data-type", "li"), page.text("result")
    assert "lead" in page.attributes("class", "p"), "The result is empty."
    return page


def whole_result(response):
    """The text of a result in which every number was written out."""
    text = result_page(response).text("result")
    assert not _NOT_A_NUMBER.search(text), text
    return text
