"""Finds the opening at which a slotted tube in air, 10 cm wide, rings at 440 Hz."""

from scipy.optimize import brentq

import gemsem

TARGET_HZ = 440

CASE = {
    "medium": "air",
    "parameters": {"gap": 0.1},
    "scatterers": [{"type": "split-ring", "radius": 0.05, "half_opening": "gap"}],
    "resonances": {"frequency": [200, 800], "min_q": 2, "fields": False},
}


def lowest_frequency(gap: float) -> float:
    return float(gemsem.run(CASE, set={"gap": gap}).resonances.frequency[0])


if __name__ == "__main__":
    best = brentq(lambda gap: lowest_frequency(gap) - TARGET_HZ, 0.05, 0.3, xtol=1e-7)
    print(f"half opening = {best:.7f} rad")
