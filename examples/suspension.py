"""A quarter of a car drives over a bump. Answers each line of input, so it may be persistent or not."""

import json
import math
import sys

MASS = 300  # kg
BUMP_HEIGHT = 0.08  # m
BUMP_TIME = 0.25  # s
MOST_TRAVEL = 0.06  # m
STEP = 0.001  # s


def simulate(stiffness, damping):
    """Gives the body's peak acceleration and the spring's peak travel."""
    height = speed = peak_acceleration = peak_travel = 0.0
    for step in range(1500):
        phase = 2 * math.pi * min(step * STEP / BUMP_TIME, 1)
        road = BUMP_HEIGHT * (1 - math.cos(phase)) / 2
        road_speed = BUMP_HEIGHT * math.pi / BUMP_TIME * math.sin(phase)
        acceleration = (stiffness * (road - height) + damping * (road_speed - speed)) / MASS
        peak_acceleration = max(peak_acceleration, abs(acceleration))
        peak_travel = max(peak_travel, abs(road - height))
        speed += acceleration * STEP
        height += speed * STEP
    return peak_acceleration, peak_travel


for line in sys.stdin:
    acceleration, travel = simulate(**json.loads(line))
    print(json.dumps({"value": acceleration, "constraints": [travel - MOST_TRAVEL]}), flush=True)
