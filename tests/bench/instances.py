"""The speed of drawing, storing and reading instances.

    instances.py [SCALE]     a scale below 1 shrinks every size, for a quick look
"""

import sys

from harness import Table, dmclp, duration, megabytes, repeat, scratch, write_sweep


def main() -> None:
    scale = float(sys.argv[1]) if len(sys.argv) > 1 else 1
    table = Table("Generating instances")
    with scratch() as folder:
        count = int(10_000 * scale)
        sweep = write_sweep(
            folder / "uniform.sweep",
            family="uniform",
            sites=20,
            points=100,
            k=4,
            intervals=4,
            density=0.4,
            replicates=count,
        )
        stored = folder / "stored.h5"
        timing = repeat(lambda: dmclp("generate", sweep, "-o", stored, "--force"))
        table.add(
            f"`generate`: {count:,} `uniform` instances of 20 sites, 100 points and 4 intervals",
            f"{duration(timing.cpu / count)} of CPU time and "
            f"{stored.stat().st_size / count / 1e3:.0f} kB each, in {megabytes(timing.peak)}",
        )

        points = int(15e6 * scale)
        sweep = write_sweep(
            folder / "crisp.sweep", family="crisp", sites=100, points=points, k=15, radius=0.14
        )
        command = ["sweep", sweep, "--method", "separation", "--threads", 1]
        timing = repeat(lambda: dmclp(*command, "-o", folder / "results.h5", "--force"))
        table.add(
            f"`crisp`, 100 sites and {points:,} points, drawn and solved by `separation`",
            f"{timing}, in {megabytes(timing.peak)}",
        )


if __name__ == "__main__":
    main()
