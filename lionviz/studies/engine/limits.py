"""How large a study may be."""

MAX_RUNS = 200_000


def require_size(runs: int) -> None:
    if runs > MAX_RUNS:
        raise ValueError(f"A study may have at most {MAX_RUNS:,} runs, and this one has {runs:,}.")
