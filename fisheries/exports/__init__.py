"""Results in the shapes that others ask for: FAO's indicator and TropFishR's length table."""
