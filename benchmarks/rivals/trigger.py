"""What the three float scripts share: the trigger, and the table that they write."""

from collections.abc import Iterable

WINDOW, THRESHOLD = 864, 12_413


def write_status(path: str, intervals: Iterable[str], averages: Iterable[float | None]) -> None:
    imposed, earlier = "", None
    with open(path, "w") as file:  # noqa: PTH123
        file.write("interval,region,rolling_gwap,imposed\n")
        for interval, average in zip(intervals, averages, strict=True):
            if earlier is not None and earlier != THRESHOLD:
                imposed = "true" if earlier > THRESHOLD else "false"
            earlier = average if average == average else None
            for region in ("LUZON", "VISAYAS", "MINDANAO"):
                file.write(f"{interval},{region},{'' if earlier is None else earlier},{imposed}\n")
