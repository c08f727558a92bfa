"""A small solver of the old kind: it reads the deck that its argument names, and writes beam.out."""
import sys

with open(sys.argv[1]) as deck:
    card = {line.split()[0]: float(line.split()[1]) for line in deck if line.strip() and line[0] != "*"}

width, height, wall, length, load = (card[key] for key in ("WIDTH", "HEIGHT", "WALL", "LENGTH", "LOAD"))
area = width * height - (width - 2 * wall) * (height - 2 * wall)
inertia = (width * height**3 - (width - 2 * wall) * (height - 2 * wall) ** 3) / 12

with open("beam.out", "w") as report:
    print("CANTILEVER, STATIC ANALYSIS", file=report)
    print(f"TOTAL MASS (KG)          = {area * length * card['DENSITY']:16.9E}", file=report)
    print(f"BENDING STRESS (N/MM2)   = {load * length * height / 2 / inertia:16.9E}", file=report)
    print(f"TIP DEFLECTION (MM)      = {load * length**3 / (3 * card['MODULUS'] * inertia):16.9E}", file=report)

print("Normal termination")
