"""Usage: mend_links.py FOLDER

The folder is a package with some of the source's Markdown pages, each in its usual place. A link to
a file that the package lacks becomes plain text, which says where the source has that file.
"""

import os
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LINK = re.compile(r"!?\[([^][]+)\]\(([^)#\s]+)[^)\s]*\)")


def mend(package: Path, page: Path) -> None:
    def replacement(link: re.Match[str]) -> str:
        text, target = link.groups()
        path = os.path.normpath(page.parent.relative_to(package) / target)
        # What the source lacks too is a web address, or code that only looks like a link.
        if (package / path).exists() or not (ROOT / path).exists():
            return link[0]
        if text.strip("`") == path:
            return f"the source's `{path}`"
        return f"{text} (`{path}` in the source)"

    page.write_text(LINK.sub(replacement, page.read_text("utf-8")), "utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    for found in folder.rglob("*.md"):
        mend(folder, found)
