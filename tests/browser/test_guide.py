"""A chapter's live examples."""

from playwright.sync_api import expect

CHAPTER = "/guide/predictive-values"


def test_an_example_follows_typing_and_recovers_from_a_slip(visit):
    chapter = visit(CHAPTER, charts=True)
    prevalence = chapter.find("[name=prevalence_pct]")

    prevalence.fill("x")
    expect(chapter.find(".problems")).to_contain_text("Prevalence")
    expect(prevalence).to_have_attribute("aria-invalid", "true")

    prevalence.fill("50")
    expect(chapter.measure("ppv")).to_have_text("88.9%")  # 400/450
    expect(prevalence).not_to_have_attribute("aria-invalid", "true")
    expect(prevalence).to_be_focused()
    expect(chapter.find(".plot .main-svg").first).to_be_visible()


def test_an_example_shows_no_old_figure_when_the_server_fails(visit):
    chapter = visit(CHAPTER)
    chapter.page.route("**/*example=*", lambda route: route.fulfill(body="Down for repairs"))

    chapter.find("[name=prevalence_pct]").fill("50")

    expect(chapter.find(".result")).to_contain_text("did not answer")
    expect(chapter.measure("ppv")).to_have_count(0)


def test_an_example_works_without_javascript(visit):
    chapter = visit(CHAPTER, java_script_enabled=False)

    chapter.find("[name=prevalence_pct]").fill("50")
    chapter.press("Calculate")

    expect(chapter.measure("ppv")).to_have_text("88.9%")  # 400/450
