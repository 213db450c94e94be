"""The report's drawings and charts, as inline SVG that stays sharp on screen and on paper."""
