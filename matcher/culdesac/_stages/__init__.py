"""The filters, orders and search parts that the published algorithms are put together from."""

from culdesac._core.builds import prefer_avx2

prefer_avx2(__path__)


def modules_with(*stages: str) -> tuple[str, ...]:
    """The modules that decide the timing of a kernel that uses these stages."""
    return ("culdesac._core", *(f"{__name__}.{stage}" for stage in stages))
