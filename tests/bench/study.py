"""Runs the method study, and rewrites the table and the figures of docs/study.md from its pages."""

import argparse
import html
import os
import re
from pathlib import Path

from harness import PROGRAM, ROOT, duration, run, scratch

FAMILIES = ("uniform", "gradual", "crisp")
MANUAL = ROOT / "docs" / "study.md"
FIGURE = ROOT / "docs" / "images" / "study.svg"
BEGIN, END = "<!-- Written by tests/bench/study.py -->", "<!-- End of what it writes -->"
PANEL_WIDTH, TITLE_HEIGHT = 520, 28


def between(text: str, start: str, end: str) -> str:
    return text.split(start, 1)[1].split(end, 1)[0]


def methods_table(page: str) -> list[list[str]]:
    rows = re.findall("<tr>(.*?)</tr>", between(page, '<table id="methods">', "</table>"))
    return [[html.unescape(cell) for cell in re.findall("<t[hd].*?>(.*?)</t", row)] for row in rows]


def markdown(pages: dict[str, str]) -> str:
    tables = {family: methods_table(page) for family, page in pages.items()}
    rows = [["Family", *tables[FAMILIES[0]][0]], ["---"] * 2 + ["---:"] * 7]
    for family, table in tables.items():
        rows += [[f"`{family}`", f"`{method}`", *cells] for method, *cells in table[1:]]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def side_by_side(pages: dict[str, str], figure: str) -> str:
    panels, height = "", 0
    for place, (family, page) in enumerate(pages.items()):
        drawing = between(page.split(f'<figure id="{figure}"')[1], "<svg ", "</svg>")
        height = max(height, TITLE_HEIGHT + int(between(drawing, 'height="', '"')))
        left = place * PANEL_WIDTH
        panels += f'<text x="{left + PANEL_WIDTH // 2}" y="20" text-anchor="middle">{family}</text>'
        panels += f'\n<svg x="{left}" y="{TITLE_HEIGHT}" {drawing}</svg>\n'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {len(pages) * PANEL_WIDTH} {height}"'
        ' font-family="Helvetica, Arial, sans-serif" font-size="18">\n'
        f'<rect width="100%" height="100%" fill="white"/>\n{panels}</svg>\n'
    )


def processor() -> str:
    names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return names[0] if names else os.uname().machine


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with scratch() as folder:
        study = run([ROOT / "jobs" / "study.sh", folder], env={"DMCLP": str(PROGRAM)})
        pages = {family: (folder / f"{family}.html").read_text() for family in FAMILIES}
    written = (
        f"{BEGIN}\n{markdown(pages)}\nThe whole study took {duration(study.cpu)} of CPU time "
        f"({processor()}).\n{END}"
    )
    before, rest = MANUAL.read_text().split(BEGIN)
    MANUAL.write_text(before + written + rest.split(END)[1])
    FIGURE.write_text(side_by_side(pages, "loss-profile"))
    print(written)


if __name__ == "__main__":
    main()
