"""Record what a release offers: `python tests/released/record.py`.

It only adds. A recorded number may be changed by hand, and only to correct a wrong result.
"""

import json

from snapshots import FOLDER, api_names, numbers, required_fields
from starlette.testclient import TestClient

from fourfold.catalogue import CALCULATORS
from fourfold.web.app import create_app


def record_calculator(client, calculator, description):
    name, example = calculator.name, calculator.example
    post = description["paths"][f"/{name}"]["post"]
    link = client.post(f"/{name}", data=example, headers={"HX-Request": "true"}).headers[
        "HX-Replace-Url"
    ]
    record = {
        "link": link if "?" in link else None,
        "request": post["requestBody"]["content"]["application/json"]["example"],
        "numbers": numbers(client.post(f"/{name}.json", data=example).json()),
    }
    (FOLDER / f"{name}.json").write_text(json.dumps(record, indent=0) + "\n", encoding="utf-8")
    (FOLDER / f"{name}.fourfold").write_bytes(
        client.post(f"/{name}.fourfold", data=example).content
    )


def main():
    with TestClient(create_app()) as client:
        description = client.get("/openapi.json").json()
        names_file = FOLDER / "names.txt"
        names = set(names_file.read_text(encoding="utf-8").splitlines())
        for calculator in CALCULATORS.values():
            if not (FOLDER / f"{calculator.name}.json").exists():
                record_calculator(client, calculator, description)
                own = f"/{calculator.name} "
                names |= {line for line in required_fields(description) if line.startswith(own)}
        names |= api_names(description)
    names_file.write_text("".join(f"{name}\n" for name in sorted(names)), encoding="utf-8")


if __name__ == "__main__":
    main()
