"""Redraws every picture of the README and the manual: make pictures"""

from pathlib import Path

import before_after
import boxes
import metro
import uml

if __name__ == "__main__":
    folder = Path(__file__).resolve().parents[1] / "docs" / "pictures"
    for example in before_after, boxes, uml, metro:
        example.pictures(folder)
    print(f"The pictures are in {folder}")
