"""A synthetic stand-in for a simulator of pin-fins.json. Its formulas are made up.

Usage: python pin_fins.py DIAMETER ROWS SHAPE
"""

import json
import sys

diameter, rows, shape = float(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
speed = 1 / (1 - diameter / 0.003)
cooling, drag = (1.0, 1.0) if shape == "round" else (0.85, 0.55)
heat = 90 * cooling * rows**0.8 * (speed * diameter / 0.001) ** 0.6
print(json.dumps({"heat": heat, "drop": 900 * drag * rows * speed**2}))
