"""Times rivals side by side."""

import gc
import math
from collections.abc import Callable, Mapping
from time import perf_counter

# A sample lasts at least this long, so that the clock's own cost and resolution do not show.
SAMPLE_SECONDS = 0.002


def seconds(work: Callable[[], object], calls: int = 1, clock: Callable[[], float] = perf_counter) -> float:
    """The mean time of `calls` calls of `work`, with the garbage collector off."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        begin = clock()
        for _ in range(calls):
            work()
        return (clock() - begin) / calls
    finally:
        if collecting:
            gc.enable()


def best_samples(
    samplers: Mapping[str, Callable[[], float]], *, rounds: int = 5, budget: float = 1.0
) -> dict[str, float]:
    """The least value of each sampler, which sets up a run and returns the seconds that count.

    The samplers take turns, so that a drift in the machine's speed hits all alike. Each runs
    `rounds` times, or until it has used `budget` seconds.
    """
    best = dict.fromkeys(samplers, math.inf)
    spent = dict.fromkeys(samplers, 0.0)
    for _ in range(rounds):
        for name, sampler in samplers.items():
            if spent[name] <= budget:
                begin = perf_counter()
                best[name] = min(best[name], sampler())
                spent[name] += perf_counter() - begin
    return best


def best_times(
    rivals: Mapping[str, Callable[[], object]],
    *,
    rounds: int = 5,
    budget: float = 1.0,
    clock: Callable[[], float] = perf_counter,
) -> dict[str, float]:
    """Each rival's best time for one call, sampled as in `best_samples`. Short calls are batched."""

    def sampler(work: Callable[[], object]) -> Callable[[], float]:
        calls = 1

        def sample() -> float:
            nonlocal calls
            each = seconds(work, calls, clock)
            while each * calls < SAMPLE_SECONDS:
                calls = math.ceil(1.5 * SAMPLE_SECONDS / max(each, 1e-8))
                each = seconds(work, calls, clock)
            return each

        return sample

    return best_samples({name: sampler(work) for name, work in rivals.items()}, rounds=rounds, budget=budget)
