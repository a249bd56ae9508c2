"""The manual's nginx block, in a real nginx with its default buffers, on loopback."""

import re
from html import unescape

import httpx
import pytest

from fourfold.web.workers import WORK_SECONDS
from pages import Page, result_page
from proxy import PREFIX, behind_nginx, documented_block, studies
from sites import STORED

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def proxy(tmp_path_factory):
    with (
        behind_nginx(tmp_path_factory.mktemp("nginx"), "--config", str(STORED)) as address,
        httpx.Client(base_url=address.removesuffix(PREFIX), timeout=120, trust_env=False) as client,
    ):
        yield client


def test_the_block_sets_no_buffer_and_waits_longer_than_a_job_may_run():
    block = documented_block()

    assert not re.search(r"_buffers?\b|buffer_size", block)
    assert int(re.search(r"proxy_read_timeout (\d+)s", block)[1]) > WORK_SECONDS


@pytest.mark.parametrize("count", [40, 70, 100, 200, 400])
def test_a_meta_analysis_of_any_size_is_answered(proxy, count):
    fields = {"data": studies(count)}

    response = proxy.post(f"{PREFIX}/meta", data=fields, headers={"HX-Request": "true"})

    assert f"Across {count} studies" in result_page(response).text("result")


def test_the_longest_link_opens_with_all_that_follows_from_it(proxy):
    page = Page(proxy.post(f"{PREFIX}/meta", data={"data": studies(179)}).text)
    link = page.by_id("share-link")["href"]
    image = re.search(r'og:image" content="(.*?)"', proxy.get(link).text)[1]
    saved = proxy.get(page.by_id("download-fourfold")["href"]).content

    assert 7800 < len(link) < 8100
    assert proxy.get(unescape(image)).content.startswith(b"\x89PNG")
    assert proxy.get(page.by_id("embed")["href"]).status_code == 200
    loaded = proxy.post(f"{PREFIX}/meta", data={"edit": "load"}, files={"saved": saved})
    assert "Across 179 studies" in result_page(loaded).text("result")


def test_an_upload_beyond_nginxs_own_megabyte_passes(proxy):
    rows = "sick,x\n" + "".join(f"{n % 2},{n % 97 + n % 2 * 20}\n" for n in range(300_000))
    fields = {"truth": "sick", "resamples": "0"}

    response = proxy.post(f"{PREFIX}/roc.json", data=fields, files={"file": rows.encode()})

    assert len(rows) > 2**20
    assert response.status_code == 200


def test_a_sites_pages_link_only_to_what_the_sub_path_serves(proxy):
    for path in ("/tests", "/tests/d-dimer", "/tests/d-dimer/patient", "/tests/d-dimer/embed"):
        page = Page(proxy.get(PREFIX + path).raise_for_status().text)
        named = [each for name in ("href", "src", "action") for each in page.attributes(name)]
        addresses = {each for each in named if not each.startswith("#")}

        assert all(each.startswith(f"{PREFIX}/") for each in addresses), addresses
        own = [each for each in addresses if re.search("/(tests|site)", each)]
        assert {proxy.get(each).status_code for each in own} == {200}
