"""Ask a calculator without a server, so that an exception comes with its traceback."""

import csv
import io
import traceback
from contextlib import contextmanager

import httpx

from fourfold.web.worker_process import Job, answer


def ask(name, suffix="", *, part=False, **body):
    """`body` is as httpx takes it: `data`, `files`, `json`, `content` or `params`."""
    sent = httpx.Request("POST", "http://testserver/", **body)
    headers = [(key.lower(), value) for key, value in sent.headers.raw]
    scope = {
        "type": "http",
        "method": "POST",
        "scheme": "http",
        "path": f"/{name}.{suffix}" if suffix else f"/{name}",
        "query_string": sent.url.query,
        "headers": headers + [(b"hx-request", b"true")] * part,
    }
    response = answer(Job(scope, sent.read()))
    response.media_type = response.headers["content-type"].partition(";")[0]
    return response


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


class Faults(dict):
    """The first case to fail at each place, so that one run shows every fault."""

    @contextmanager
    def trying(self, case):
        try:
            yield
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            ours = [each for each in frames if "site-packages" not in each.filename][-3:]
            place = " > ".join(f"{each.name}:{each.lineno}" for each in ours)
            self.setdefault(place, f"{error!a:.300} for {case!a:.700}")

    def check(self):
        if self:
            raise AssertionError("\n".join(f"{place}: {fault}" for place, fault in self.items()))
