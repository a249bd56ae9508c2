"""The expected fields are the ones that httpx packed."""

import httpx

from fourfold.inputs.upload import Upload
from fourfold.web import form_body


def test_a_body_is_read_alike_wherever_its_chunks_end(monkeypatch):
    # The file holds near misses of the boundary.
    content = b"a,b\r\n--edg\r\n--edgex\r\n--edge-\r\r\n--edge\r1,2\r\n"
    media_type = "multipart/form-data; boundary=edge"
    body = httpx.Request(
        "POST",
        "http://testserver/",
        headers={"Content-Type": media_type},
        data={"truth": "état", "empty": ""},
        files={"file": ("rows.csv", content)},
    ).read()

    for size in range(1, len(body) + 1):
        monkeypatch.setattr(form_body, "_CHUNK", size)
        assert form_body.multipart_fields(media_type, body) == [
            ("truth", "état"),
            ("empty", ""),
            ("file", Upload("rows.csv", content)),
        ]
