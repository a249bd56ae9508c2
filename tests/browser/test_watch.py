from browser.watch import Watch


def test_the_watch_notices_a_policy_violation_and_another_host(chromium, site, publish):
    elsewhere = publish("<p>Another site</p>")
    watch = Watch()
    with chromium.new_context() as context:
        watch.follow(context, site)
        page = context.new_page()
        page.goto(f"{site}/faq")
        with page.expect_console_message():
            page.evaluate("document.body.setAttribute('style', 'color: red')")
        page.goto(elsewhere)

    violation, request = watch.faults()
    assert "Content Security Policy" in violation
    assert request == f"Request to {elsewhere}/"
