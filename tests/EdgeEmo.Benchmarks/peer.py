"""The reference implementation's cost for one live second of a method, in microseconds of processor time.

usage: peer.py REFERENCE.py RECORDING.edf METHOD

Every doubt favours the reference: its filters are designed once, it runs no ICA,
and `fractal` takes one window a second.
"""
import functools
import importlib.util
import sys
import time
import types

TRAINING_SECONDS = 288
CLASSES = 4
TIMED_SECONDS = 200
FRACTAL_SECONDS = 8


def load(path):
    sys.dont_write_bytecode = True
    spec = importlib.util.spec_from_file_location("reference", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.design = functools.cache(module.design)
    return module


def live_step(reference, samples, method):
    """A function from the sample at which a second ends to that second's answer."""
    np = reference.np
    rate = reference.RATE
    if method == "fractal":
        channels = samples[:, reference.columns("FC6 AF3 F4")]

        def fractal_step(end):
            window = channels[end - FRACTAL_SECONDS * rate : end]
            return [reference.higuchi(channel) for channel in reference.bandpass(window, 2, 42).T]

        return fractal_step

    extract, make_model = reference.methods()[method]
    features = extract(samples)
    order = np.arange(TRAINING_SECONDS) % len(features)
    model = make_model().fit(features[order], order * CLASSES // len(features))
    return lambda end: model.predict(extract(samples[end - rate : end]))


def main(reference_path, recording, method):
    reference = load(reference_path)
    if method == "tangent-knn":
        # Its own benchmark, but on the processor's clock:
        # on a busy machine the wall clock would count its waiting against it.
        reference.time = types.SimpleNamespace(perf_counter=time.thread_time)
        reference.print_speed(recording)
        return

    samples = reference.read(recording)
    step = live_step(reference, samples, method)
    ends = range(FRACTAL_SECONDS * reference.RATE, len(samples), reference.RATE)
    costs = []
    for second in range(TIMED_SECONDS):
        start = time.thread_time()
        step(ends[second % len(ends)])
        costs.append(time.thread_time() - start)
    print(f"{reference.np.median(costs) * 1e6:.0f} microseconds")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
