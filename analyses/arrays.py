"""The array type and the error that every analysis shares."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class CannotEstimate(ValueError):
    """The data cannot give this estimate. The message says why, and what would help.

    `values` fill the message's {fields}. They are kept apart from it, so that it can be translated.
    """

    def __init__(self, code: str, message: str, **values: object) -> None:
        super().__init__(message.format(**values) if values else message)
        self.code, self.message, self.values = code, message, values
