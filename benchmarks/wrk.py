"""Load a server on loopback with wrk, with different counts in every request."""

import json
import subprocess
import tempfile
from dataclasses import dataclass

# The page's own form sends its blank and default fields too.
FORM = (
    "&pretest_pct=&confidence=95&method=wilson&ratio_method=auto&design=cohort"
    "&indeterminate_cases=&indeterminate_controls=&test_name=&condition_name="
)
HTMX = ("-H", "HX-Request: true", "-H", "HX-Request-Type: partial")
_SCRIPT = """
n = 0
request = function()
  n = n + 1
  local counts = {1 + n % 997, 1 + n % 101, 1 + n % 89, 100 + n % 1009}
  return wrk.format("GET", string.format("PATH?tp=%d&fp=%d&fn=%d&tn=%dMORE", unpack(counts)))
end
done = function(summary, latency)
  local e = summary.errors
  io.write(string.format('{"requests": %d, "seconds": %f, "errors": %d, "p99_ms": %f}',
    summary.requests, summary.duration / 1e6, e.connect + e.read + e.write + e.status + e.timeout,
    latency:percentile(99) / 1e3))
end
"""


@dataclass(frozen=True)
class Load:
    requests: int
    seconds: float
    errors: int
    p99_ms: float


def load(address: str, path: str, *, connections: int, seconds: int, htmx: bool = False) -> Load:
    with tempfile.NamedTemporaryFile("w", suffix=".lua") as script:
        script.write(_SCRIPT.replace("PATH", path).replace("MORE", FORM if htmx else ""))
        script.flush()
        options = [
            "-t1",
            f"-c{connections}",
            f"-d{seconds}s",
            "--timeout",
            "10s",
            "-s",
            script.name,
        ]
        output = subprocess.check_output(["wrk", *options, *HTMX * htmx, address], text=True)
    return Load(**json.loads(output.splitlines()[-1]))
