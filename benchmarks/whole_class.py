"""A room full of simulated users at a newly started server, beside an earlier release.

The users run on the same cores as the server.
"""

import asyncio
import io
import random
from collections.abc import Sequence

import httpx
import openpyxl
from baseline import versions
from serving import running_server
from simulated_page import Fields, SimulatedPage, Tally

CLASS, ARRIVAL_SECONDS, ROWS = 60, 5, 200
REVIEWERS, EDITS, STUDIES = 15, 8, 10
CHOICES: dict[str, Fields] = {
    "roc": {"truth": "Diagnosis", "marker": ["Marker A", "Marker B"]},
    "model": {"truth": "Diagnosis", "predictor": ["Marker A", "Marker B", "Age"]},
    "study": {"truth": "Diagnosis", "positive_when": ["Marker A >= 5.5", "Reader 1 = pos"]},
    "agreement": {"reader": ["Reader 1", "Reader 2"]},
}
SAMPLE_SIZE = {"sensitivity_pct": "90", "specificity_pct": "85", "prevalence_pct": "20"}
SURVEY = {"edit": "example"}


def workbook(chance: random.Random) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["ID", "Diagnosis", "Marker A", "Marker B", "Age", "Reader 1", "Reader 2"])
    for row in range(ROWS):
        is_ill = chance.random() < 0.35
        markers = [round(chance.gauss(5 + is_ill * gap, 1), 2) for gap in (1.2, 0.8)]
        readings = ["pos" if chance.random() < 0.15 + 0.7 * is_ill else "neg" for _ in range(2)]
        truth = "disease" if is_ill else "healthy"
        sheet.append([f"P{row}", truth, *markers, chance.randrange(20, 90), *readings])
    book.save(content := io.BytesIO())
    return content.getvalue()


async def student(page: SimulatedPage, choices: Fields, chance: random.Random) -> None:
    """Uploads, changes an option three times at one to two seconds' notice, and takes Word."""
    await asyncio.sleep(chance.uniform(0, ARRIVAL_SECONDS))
    await page.change("upload", choices)
    for level in ("90", "99", "95"):
        await asyncio.sleep(chance.uniform(1, 2))
        await page.change("option", {**choices, "confidence": level})
    await asyncio.sleep(chance.uniform(1, 2))
    await page.download("Word", "docx", choices)
    await page.leave()


async def classroom(client: httpx.AsyncClient, calculators: Sequence[str]) -> Tally:
    tally, students = Tally(), []
    for number in range(CLASS):
        chance, name = random.Random(number), calculators[number % len(calculators)]
        page = SimulatedPage(client, tally, f"/{name}", workbook(chance))
        students.append(student(page, CHOICES[name], chance))
    await asyncio.gather(*students)
    return tally


async def reviewer(page: SimulatedPage, chance: random.Random, *, grouped: bool) -> None:
    """Changes a count within a second of each result."""
    studies = []
    for _ in range(STUDIES):
        cases, controls = chance.randrange(20, 120), chance.randrange(60, 300)
        tp, tn = (round(size * chance.uniform(0.65, 0.95)) for size in (cases, controls))
        studies.append([tp, controls - tn, cases - tp, tn])
    for _ in range(EDITS):
        await asyncio.sleep(chance.uniform(0, 1))
        chance.choice(studies)[chance.randrange(4)] += 1
        lines = [
            ",".join([f"Study {at}", *map(str, counts), *["AB"[at % 2]] * grouped])
            for at, counts in enumerate(studies)
        ]
        data = "\n".join(["study,tp,fp,fn,tn" + ",assay" * grouped, *lines])
        await page.change("edit", {"data": data} | ({"group": "assay"} if grouped else {}))
    await page.leave()


async def reviews(client: httpx.AsyncClient, *, with_new: bool) -> Tally:
    """`with_new`, every third review compares groups, and a second bystander has a survey."""
    tally = Tally()
    editing = asyncio.gather(
        *(
            reviewer(
                SimulatedPage(client, tally, "/meta"),
                random.Random(number),
                grouped=with_new and number % 3 == 0,
            )
            for number in range(REVIEWERS)
        )
    )
    planner, surveyor = (SimulatedPage(client, tally, p) for p in ("/sample-size", "/prevalence"))
    chance = random.Random(0)
    while not editing.done():
        await asyncio.sleep(0.25)
        margin = str(chance.randrange(3, 10))
        await planner.change("bystander's sample size", SAMPLE_SIZE | {"margin_pct": margin})
        if with_new:
            await surveyor.change("bystander's prevalence", SURVEY)
    await editing
    return tally


def run(label: str, environment: dict[str, str], scenario: str, *, with_new: bool) -> None:
    async def at(address: str) -> Tally:
        limits = httpx.Limits(max_connections=None, max_keepalive_connections=0)
        async with httpx.AsyncClient(base_url=address, timeout=300, limits=limits) as client:
            if scenario == "reviews":
                return await reviews(client, with_new=with_new)
            return await classroom(client, list(CHOICES) if with_new else ["roc"])

    with running_server(**environment) as server:
        tally = asyncio.run(at(server.address))
        print(f"  {label}{', with the newer calculators' * with_new} ({server.megabytes():.0f} MB)")
    for kind in {**tally.seconds, **tally.refused}:
        print(f"    {tally.describe(kind)}", flush=True)


def main() -> None:
    scenarios = {
        "class": f"{CLASS} users with a workbook (target: no refusal; an option's p99 under 2 s)",
        "reviews": f"{REVIEWERS} users edit reviews (target: under 1 s; a bystander under 0.3 s)",
    }
    with versions() as environments:
        for scenario, title in scenarios.items():
            print(title)
            for label, environment in environments.items():
                run(label, environment, scenario, with_new=False)
            run("now", environments["now"], scenario, with_new=True)


if __name__ == "__main__":
    main()
