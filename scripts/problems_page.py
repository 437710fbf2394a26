"""The manual's page of problem codes."""

import re
from collections import defaultdict
from pathlib import Path

from scripts.problem_codes import BLANK, uses

OPENING = """\
# Problem codes

<!-- Written by `make docs`. Change the message in the code, or scripts/problem_meanings.txt. -->

Every error, warning and question has a `code`, in [the JSON](commands.md#json) and in [Python](python.md). A program
may rely on the code; the wording may change. The message names the file and the line, and its hint says what to change.
Below, … stands for a name or a figure of your own. Some codes are errors in one place and warnings in another.
"""
# The first that fits the file in which a code is raised.
TOPICS = {
    "Why a model has no fit": r"stats/",
    "Signing and verifying": r"signing/|verification/|cli/(sign|verify|trial_key)",
    "Locks and changes": r"lock/|diff/|cli/(lock|diff)",
    "Specs and plans": r"spec/|.*/(spec|design|keys|designs|risks|plan|requirement|acceleration|compare)\b",
    "Logs": r"logs/|.*/log\b|data\.py|evaluation/(?!.*(words|result|terms))",
    "Results": r"kinds/|evaluation/",
    "Commands and documents": r"",
}
FIRST_SHOWN = ("Specs and plans", "Logs", "Results", "Commands and documents")


def written_meanings():
    """For the codes whose messages are too many, or too variable, to explain them."""
    lines = Path(__file__).with_name("problem_meanings.txt").read_text(encoding="utf-8").splitlines()
    return dict(line.split(": ", 1) for line in lines if line and not line.startswith("#"))


def _sentence(message):
    text = re.sub(rf"{BLANK}+", BLANK, message.replace("{key}", BLANK)).strip()
    text = f"It {text}" if re.match(r"(is|has|holds|cannot|does|could) (?!')", text) and text[-1] != "?" else text
    # The name of a key keeps its small letters.
    is_key = re.match(r"\w*[_\d]|\w+ (\(|cannot be used|belongs)|(alpha|beta|reportgen|git|models)\b", text)
    return (text if is_key else text[:1].upper() + text[1:]) + "." * (not text.endswith((".", "?", BLANK)))


def meanings():
    """By code. It is empty where the messages have too few words of their own, and none is written."""
    said, written = defaultdict(dict), written_meanings()
    for use in uses():
        said[use.code] |= {_sentence(use.message): None} if len(re.findall(r"\w+", use.message)) > 2 else {}
    return {code: written.get(code) or " Or: ".join(list(said[code])[:3]) for code in sorted(said)}


def problems_page():
    topics = defaultdict(list)
    for use in uses():
        topics[use.code].append(next(topic for topic, files in TOPICS.items() if re.match(files, use.file)))
    rows = {topic: [] for topic in (*FIRST_SHOWN, *reversed(TOPICS))}
    for code, meaning in meanings().items():
        shown = re.sub(r"[|<*\[]", r"\\\g<0>", meaning)
        rows[max(rows, key=topics[code].count)].append(f"| `{code}` | {shown} |")
    tables = (f"## {topic}\n\n| Code | Meaning |\n| --- | --- |\n" + "\n".join(own) for topic, own in rows.items())
    return "\n".join([OPENING, "\n\n".join(tables)]) + "\n"
