"""Cuts the trials of an EdgeEmo BIDS export into MNE epochs, with each one's subject, label and rating as metadata.

    python3 epochs.py my-study my-study-epo.fif

MNE silently drops every epoch that touches a BAD_gap, which marks samples that the radio lost. One lost sample would
cost a whole trial, so each trial is cut into short epochs, and the losses are counted for you. --keep-gaps drops
nothing: choose by the metadata's lost_s then, as lost samples only repeat the one before. Needs MNE and pandas.
"""

import argparse
import sys
from pathlib import Path

import mne
import numpy as np
import pandas as pd

TEXTS = ["subject", "participant_id", "run", "trial_type", "outcome"]
NUMBERS = ["onset", "duration", "valence", "arousal", "delay"]


def read_table(path):
    # All as text, or a participant called 007 would become 7, and one called NA nobody.
    return pd.read_csv(path, sep="\t", dtype=str, keep_default_na=False, na_values=["n/a"])


def read_run(edf):
    """The unfiltered EEG with its gaps as the only annotations, and the run's events."""
    stem = str(edf).removesuffix("_eeg.edf")
    electrodes = read_table(f"{stem}_channels.tsv").query("type == 'EEG'")["name"].tolist()
    raw = mne.io.read_raw_edf(edf, include=electrodes, preload=True)
    events = read_table(f"{stem}_events.tsv").reindex(columns=["kind", *TEXTS, *NUMBERS])
    events = events.astype(dict.fromkeys(NUMBERS, float)).assign(run=Path(stem).name)

    # MNE would also drop epochs at any marker that begins with "bad", such as "badminton".
    gaps = events.query("kind == 'gap'")
    return raw.set_annotations(mne.Annotations(gaps.onset, gaps.duration, "BAD_gap"), emit_warning=False), events


def cut(raw, trial, seconds, keep_gaps):
    """The trial's epochs, or None if not even one fits."""
    end = min(trial.onset + trial.duration, raw.n_times / raw.info["sfreq"])
    starts = trial.onset + seconds * np.arange((end - trial.onset + 1e-6) // seconds)
    if len(starts) == 0:
        return None
    gap_starts, gap_ends = raw.annotations.onset, raw.annotations.onset + raw.annotations.duration
    lost = [(gap_ends.clip(at, at + seconds) - gap_starts.clip(at, at + seconds)).sum() for at in starts]
    metadata = pd.DataFrame({"trial": f"{trial.run}@{trial.onset:g}+{trial.duration:g}", "start_s": starts})
    metadata = metadata.assign(lost_s=lost, **trial[[*TEXTS, "valence", "arousal", "delay"]])
    events = np.array([[sample, 0, 1] for sample in raw.time_as_index(starts, use_rounding=True)])
    return mne.Epochs(
        raw,
        events,
        tmin=0,
        tmax=seconds - 1 / raw.info["sfreq"],
        baseline=None,
        metadata=metadata.rename(columns={"trial_type": "label"}),
        reject_by_annotation=not keep_gaps,
        preload=True,
    )


def load(folder, seconds=2.0, keep_gaps=False, kind="trial", subject=None):
    """One mne.Epochs for the whole study. With kind="question", it holds the EEG before every question instead."""
    if not Path(folder, "participants.tsv").is_file():
        raise ValueError(f"{folder} has no participants.tsv. Name a folder that 'edgeemo export' wrote, unzipped.")
    parts = []
    for person in read_table(Path(folder, "participants.tsv")).itertuples():
        if subject in (None, person.study_id, person.participant_id):
            for edf in sorted(Path(folder, person.participant_id).rglob("*_eeg.edf")):
                raw, events = read_run(edf)
                events = events.assign(subject=person.study_id, participant_id=person.participant_id)
                parts += [cut(raw, trial, seconds, keep_gaps) for _, trial in events[events.kind == kind].iterrows()]
    parts = [part for part in parts if part is not None]
    kept = [part for part in parts if len(part)]
    total = sum(len(part.drop_log) for part in parts)
    print(f"Dropped {total - sum(map(len, kept))} of {total} epochs for touching a gap.", file=sys.stderr)
    if not kept:
        raise ValueError(f"No {kind} has a whole epoch of {seconds:g} s. Check --subject, --seconds and --keep-gaps.")
    if len({(tuple(part.ch_names), part.info["sfreq"]) for part in kept}) > 1:
        raise ValueError("The recordings differ in their electrodes or rate. Take one --subject at a time.")
    return mne.concatenate_epochs(kept)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", help="the BIDS folder")
    parser.add_argument("out", help="a new file whose name ends in -epo.fif")
    parser.add_argument("--seconds", type=float, default=2.0, help="the length of an epoch (default: 2)")
    parser.add_argument("--keep-gaps", action="store_true", help="keep epochs with lost samples")
    parser.add_argument("--kind", choices=["trial", "question"], default="trial", help="the events to cut")
    parser.add_argument("--subject", help="only this participant")
    options = vars(parser.parse_args())
    out = options.pop("out")
    if not options["seconds"] >= 0.1:
        parser.error("--seconds must be at least 0.1")
    if Path(out).exists():
        parser.error(f"{out} exists already. Remove it, or name another file")
    mne.set_log_level("error")
    try:
        epochs = load(**options)
        epochs.save(out)
    except (ValueError, OSError) as problem:
        sys.exit(f"{parser.prog}: {problem}")
    print(epochs.metadata.groupby(["participant_id", "label"]).size().to_string())


if __name__ == "__main__":
    main()
