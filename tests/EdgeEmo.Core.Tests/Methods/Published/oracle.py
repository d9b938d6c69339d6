"""What the Python reference and scikit-learn answer, as JSON, for the tests of the published methods.

  oracle.py features REFERENCE_FOLDER RECORDING...   the features of second 9 of each recording
  oracle.py decisions CASES.json                     scikit-learn's class for each held-out second
"""
import json
import os
import sys

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
sys.dont_write_bytecode = True

import numpy as np


def features(folder, *paths):
    sys.path.insert(0, folder)
    import reference

    def of(x):
        end = 9 * reference.RATE
        filtered = reference.bandpass(x, 2, 42)[:end].T
        amplitudes = np.abs(np.fft.rfft(reference.seconds(reference.bandpass(x, 0.5, 50))[8])) / reference.RATE
        theta = amplitudes[:, 4:8]

        def sliding(channel):
            stops = range(end, end - reference.RATE, -10)
            return np.mean([reference.higuchi(channel[stop - 1024 : stop]) for stop in stops])

        values = {
            "fft": reference.fft_statistics(x)[8],
            "fft-extras": np.stack([theta.min(1), theta.max(1), reference.RATE * (theta**2).sum(1)], 1),
            "alree": reference.alree(x)[8],
            "power": reference.wavelet_power(x)[8],
            "hjorth": reference.hjorth(x)[8],
            "higuchi-first": [reference.higuchi(channel[:1024]) for channel in filtered],
            "higuchi-sliding": [sliding(channel) for channel in filtered[[0, 10, 13]]],
        }
        return {name: np.ravel(value).tolist() for name, value in values.items()}

    return [of(reference.read(path)) for path in paths]


def decisions(path):
    from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
    from sklearn.neighbors import KNeighborsClassifier
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import MinMaxScaler
    from sklearn.svm import SVC

    models = {
        "fft-knn": KNeighborsClassifier(5, metric="canberra"),
        "wavelet-knn": KNeighborsClassifier(6),
        "wavelet-lda": LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto"),
        "wavelet-svm": make_pipeline(MinMaxScaler(), SVC(C=10)),
        "hjorth-svm": make_pipeline(MinMaxScaler(), SVC(kernel="linear")),
    }
    with open(path) as file:
        cases = json.load(file)
    return [
        models[case["Method"]].fit(case["Training"], case["Classes"]).predict(case["HeldOut"]).tolist()
        for case in cases
    ]


if __name__ == "__main__":
    json.dump({"features": features, "decisions": decisions}[sys.argv[1]](*sys.argv[2:]), sys.stdout)
