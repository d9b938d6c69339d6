"""Prints what MNE finds in each run of a BIDS export, and whose EEG that is among the original recordings."""

import csv
import json
import sys
from pathlib import Path

import mne
import numpy as np

TOLERANCE_VOLTS = 0.1e-6


def read_table(path):
    with open(path, encoding="utf-8", newline="") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def find(run, originals):
    """The original and the second in it from which every sample of the run is the same."""
    eeg = run.get_data(picks="eeg")
    rate = int(run.info["sfreq"])
    for name, original in originals.items():
        whole = original.get_data(picks=run.copy().pick("eeg").ch_names)
        for start in range(0, whole.shape[1] - eeg.shape[1] + 1, rate):
            if np.abs(whole[:, start : start + eeg.shape[1]] - eeg).max() < TOLERANCE_VOLTS:
                return f"{name} {start // rate}-{(start + eeg.shape[1]) // rate} s"
    return None


def describe(study, originals):
    for participant in read_table(study / "participants.tsv"):
        label = participant["participant_id"]
        for scan in read_table(study / label / f"{label}_scans.tsv"):
            path = study / label / scan["filename"]
            run = mne.io.read_raw_edf(path, preload=True, infer_types=True)
            yield {
                "name": participant["study_id"],
                "eeg": find(run, originals),
                "start": run.info["meas_date"].isoformat(),
                "acq_time": scan["acq_time"],
                "annotations": {note["description"]: note["onset"] for note in run.annotations},
                "events": read_table(str(path).replace("_eeg.edf", "_events.tsv")),
            }


mne.set_log_level("error")
originals = {Path(path).stem: mne.io.read_raw_edf(path, preload=True) for path in sys.argv[2:]}
print(json.dumps(list(describe(Path(sys.argv[1]), originals))))
