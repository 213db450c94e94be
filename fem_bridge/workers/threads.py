"""The threads of the linear algebra."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

import scipy.linalg  # noqa: F401  It brings a BLAS of its own, which must be found too.
from threadpoolctl import ThreadpoolController


@cache
def _thread_pools() -> Any:
    return ThreadpoolController()


def one_thread() -> AbstractContextManager[Any]:
    """Panels are too small to gain from BLAS threads, whose sums also differ in the last digit."""
    limit: AbstractContextManager[Any] = _thread_pools().limit(limits=1)
    return limit
