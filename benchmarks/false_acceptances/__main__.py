"""Print the table of false acceptances, for every kind or for those named."""

import sys
import time

from benchmarks.false_acceptances import KINDS, scenarios
from benchmarks.false_acceptances.scenario import measure

print("| Kind | Scenario | Runs | Stated, % | Bad product accepted, % | Good product | Accepted, % |")
print("| --- | --- | ---: | ---: | ---: | --- | ---: |")
exceeded = []
for kind, scenario in scenarios(sys.argv[1:] or KINDS):
    bad, good = measure(scenario)
    stated = "none" if scenario.stated is None else f"{100 * scenario.stated:g}"
    found = f"{100 * bad.share:.1f} ± {100 * bad.error:.1f}"
    cells = (f"`{kind}`", scenario.name, f"{bad.runs:,}", stated, found, scenario.good_is, f"{100 * good.share:.0f}")
    print(f"| {' | '.join(cells)} |", flush=True)
    if bad.asked or good.asked:
        print(f"{scenario.name}: {bad.asked} and {good.asked} logs were refused", file=sys.stderr)
    exceeded += [scenario.name] if bad.share > (scenario.most(bad.runs) or 1) else []
print(f"\n{time.process_time():.0f} s of CPU time.")
sys.exit(f"Too many false acceptances: {'; '.join(exceeded)}" if exceeded else 0)
