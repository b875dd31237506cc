"""The science: arrays in, frozen dataclasses out. Lengths are cm, weights g, rates per year."""
