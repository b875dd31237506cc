"""Fuzzes the reader with atheris, which is installed apart (`pip install atheris`; Linux and macOS).

    python -m tests.fuzz.fuzz_reader -max_total_time=300 -artifact_prefix=/tmp/

Any input must give a result or a ReadError. With no folder or file named, the run starts from the seeds
of `inputs.py`, in a temporary folder. Name a folder to keep the corpus, or a file to try that one input.
"""

import json
import sys
import tempfile
import warnings
from pathlib import Path

import atheris
import numpy as np
import pandas  # noqa: F401  (imported here so that it is not instrumented)

with atheris.instrument_imports(include=["fisheries"]):
    from fisheries.tables import ReadError, merge, outline, read
    from fisheries.tables.describing import describe

from tests.fuzz.inputs import decode, seeds

# Without these, libFuzzer spends its first hours on inputs of a few bytes. Later flags overrule them.
FLAGS = ["-max_len=6000", "-len_control=0", "-timeout=30", "-print_final_stats=1"]


def try_one(data):
    if len(data) < 3:
        return
    content, options = decode(data)
    try:
        outline(content, options=options)
        reading = read(content, options=options)
        json.dumps(reading.to_json(), allow_nan=False)
        describe(reading)
        assert (np.isfinite(reading.fish["length_cm"]) & (reading.fish["length_cm"] > 0)).all()
        merge([reading])
    except ReadError:
        pass
    except Exception:
        print("Failed on", content, options.model_dump(exclude_defaults=True), file=sys.stderr)
        raise


def main(program, *arguments):
    paths = [Path(argument) for argument in arguments if not argument.startswith("-")]
    corpus = paths[0] if paths else Path(tempfile.mkdtemp(prefix="shoal-corpus-"))
    if corpus.is_dir():
        for number, seed in enumerate(seeds()):
            (corpus / f"seed-{number}").write_bytes(seed)
    warnings.simplefilter("error")
    atheris.Setup([program, *FLAGS, *arguments, *([] if paths else [str(corpus)])], try_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv)
