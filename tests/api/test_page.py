"""The page in a real browser, against the running service."""

from monitor.rig import LEARNING
from playwright.sync_api import expect, sync_playwright
from support import program

from jacketwatch.simulation.example import BROKEN_BRACE

MARKUP = "<img src=x onerror=alert(1)><b>bold</b>"
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
]


def test_from_sign_in_to_an_acknowledged_alert_and_a_lost_service(rig, serve):
    browser_path = program("chromium", "chromium-browser")
    rig.start(with_baseline=True).stream(range(LEARNING, LEARNING + 5), broken=True)
    service = serve()
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser_path, args=OFFLINE).new_page()
        errors, urls = [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on(
            "console", lambda line: line.type == "error" and "401" not in line.text and errors.append(line)
        )
        page.on("request", lambda request: urls.append(request.url))

        def sign_in(token):
            page.get_by_label("Access token").fill(token)
            page.get_by_role("button", name="Sign in").click()

        page.goto(service.url)
        sign_in("wrong")
        expect(page.locator("#sign-in-error")).to_contain_text("unknown")
        sign_in("viewer")
        alert = page.locator("#alerts article")
        expect(alert).to_contain_text("Damage")
        expect(alert.locator("table")).to_contain_text(BROKEN_BRACE)
        expect(page.locator("#trends canvas").first).to_be_visible()
        expect(page.locator("#simulated")).to_be_hidden()
        expect(page.get_by_role("button", name="Acknowledge")).to_be_hidden()

        page.get_by_role("button", name="Sign out").click()
        sign_in("operator")
        alert.get_by_label("Comment").fill(MARKUP)
        page.get_by_role("button", name="Acknowledge").click()
        expect(alert).to_contain_text(f"acknowledged by the operator. {MARKUP}")
        expect(page.locator("main img, main b")).to_have_count(0)
        assert errors == []

        service.stop()
        expect(page.locator("#trouble")).to_contain_text("No contact")
        expect(page.locator("#platforms .badge")).to_have_text("Unknown")
    assert all(url.startswith(service.url) for url in urls)
