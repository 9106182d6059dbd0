"""Fails if ThreadSanitizer's logs, given as arguments, have a report about this project's code.

Debian's gRPC is not instrumented, so every hand-over through it looks like a race. Suppressing
reports with a gRPC frame would hide the handlers too. So each access is put down to its innermost
frame outside the standard library and Abseil.
"""

import re
import sys
from pathlib import Path

HELPER = re.compile(r"#\d+ (std::|operator)|/c\+\+/|/absl/|libsanitizer|lib(stdc|tsan|c\.)")
OURS = re.compile(r"#\d+ (?!grpc|google)[^(]*\bk2ga::(?!v1::)")
# What gRPC passes from a handler to its reactions, and orders by its own means.
HANDED_OVER = re.compile(r"SolveStream|JobReactor|StartedSolve|StartUnary|RunOnPool|Call::End")


def is_ours(stack: str) -> bool:
    frames = (line for line in re.findall(r"#\d+ .*", stack) if not HELPER.search(line))
    frame = next(frames, "")
    return bool(OURS.match(frame)) and not HANDED_OVER.search(frame)


def main() -> int:
    logs = "".join(Path(name).read_text() for name in sys.argv[1:])
    reports = [report for report in logs.split("=" * 18) if "WARNING" in report]
    ours = [
        report
        for report in reports
        if "data race" not in report or any(map(is_ours, report.split("\n\n")[:2]))
    ]
    print(*ours, f"{len(ours)} of {len(reports)} reports are about k2ga's own code.", sep="\n")
    return int(bool(ours))


if __name__ == "__main__":
    sys.exit(main())
