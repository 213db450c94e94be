"""The colours that pictures, the viewer and the report's drawings share."""

Colour = str

INK = "#1c2733"
MUTED = "#5b6875"
RULE = "#d5dbe1"
WASH = "#f3f5f7"
PAPER = "#ffffff"
ACCENT = "#14507d"
ABSENT = "#d9dde1"
MISS = "#e0262f"
VERDICT_COLOURS = {"pass": "#5aa57d", "review": "#f0b63c", "fail": MISS}
"""In the order of the hull file's `verdict` array."""
