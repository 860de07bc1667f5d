"""The filters, orders and search parts that the published algorithms are put together from."""


def modules_with(*stages: str) -> tuple[str, ...]:
    """The modules that decide the timing of a kernel that uses these stages."""
    return ("culdesac._core", *(f"{__name__}.{stage}" for stage in stages))
