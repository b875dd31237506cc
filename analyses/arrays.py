"""The array type and the error that every analysis shares."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class CannotEstimate(ValueError):
    """The data cannot give this estimate. The message says why, and what would help."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code
