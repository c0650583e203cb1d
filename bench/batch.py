"""The memory of one `lazuli ocl --batch` that answers 100,000 different queries."""

import json
import re
import subprocess
from pathlib import Path

from measure import ROOT, head, row

# Each `@` becomes the number of the request. With each query, the member that its answer must have.
QUERIES = [
    ("'s@'.concat('é@').toUpperCase().size() + @", "value"),
    ("'s@x'.isMatch('s@[a-z]+') and 'a@'.replaceAllMatches('@|b', 'c') = 'ac'", "value"),
    ("Sequence{1..5}->collect(v@ | Tuple{p@ = v@, q = Set{'@'}})->last()", "value"),
    ("Sequence{1..30}->iterate(i; a@ : Integer = @ | a@ * (i + @))", "value"),
    ("Map{@ with 'x@'}->including(0, 'y')->keys()->sortedBy(k | k / @.5)", "value"),
    ("Employee.allInstances()->select(e@ | e@.salary > @)->collect(Tuple{n@ = name})", "value"),
    ("research.staff->exists(a, b | a.age + b.hours() = @)", "value"),
    ("@ / 0", "value"),
    ("'@'.isMatch('(@')", "value"),
    ("Set{@, ", "error"),
    ("chief.unknown@", "error"),
]
# These are compiled to native code, and so come only now and then. The second reaches the limit on rewrites.
LONG_QUERIES = [
    ("Sequence{1..50000}->select(n | n.mod(@) = 0)->size()", "value"),
    ("Sequence{1..*}->exists(n | n < -@)", "error"),
]


def megabytes_of(process: int) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(re.findall(r"VmRSS:\s*(\d+)", status)[0]) / 1024


def watch(lazuli: Path) -> None:
    company = ROOT / "examples/company"
    command = [str(lazuli), "ocl", "--batch", "--max-rewrites", "1000000", f"-m{company}/company.use", f"-m{company}/staff.soil"]
    print("\n### A batch")
    head("Queries answered", "Resident memory")
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as batch:
        assert batch.stdin and batch.stdout
        for number in range(1, 100_001):
            query, member = LONG_QUERIES[number // 100 % 2] if number % 100 == 0 else QUERIES[number % len(QUERIES)]
            print(json.dumps({"expr": query.replace("@", str(number))}), file=batch.stdin, flush=True)
            answer = json.loads(batch.stdout.readline())
            assert member in answer, (query, answer)
            if number in (1000, 10_000, 100_000):
                row(f"{number:,}", f"{megabytes_of(batch.pid):.1f} MB")
