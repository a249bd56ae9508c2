from playwright.sync_api import expect

from browser.audit import faults


def test_the_api_docs_run_their_example_with_no_other_host_and_pass_the_audit(new_page, site):
    page = new_page(f"{site}/docs")
    page.locator("#operations-tag-calculate").click()
    operation = page.locator(".opblock-post", has=page.locator('[data-path="/calculate"]'))

    operation.locator(".opblock-summary-control").click()
    operation.get_by_role("button", name="Execute").click()

    answer = operation.locator(".live-responses-table tbody")
    expect(answer.locator(".response-col_status")).to_have_text("200")
    expect(answer).to_contain_text('"sensitivity"')

    page.locator(".opblock-get .opblock-summary-control").first.click()
    expect(page.locator("[data-param-name=tp] input")).to_be_visible()
    assert faults(page) == []
