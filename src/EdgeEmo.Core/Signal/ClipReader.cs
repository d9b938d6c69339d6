using EdgeEmo.Core.Sources;

namespace EdgeEmo.Core.Signal;

/// <summary>Cuts trials out of a recording in one pass, through the engine's own resampler.</summary>
public static class ClipReader
{
    /// <summary>
    /// A clip of whole seconds for each span. A span with no end, or one past the recording's, stops where the
    /// recording does.
    /// </summary>
    public static IReadOnlyList<EegClip> Read(
        IRecording recording,
        IReadOnlyList<(double StartSeconds, double? EndSeconds)> spans
    )
    {
        var cuts = spans
            .Select(span => new Cut(recording.Format.Montage, span.StartSeconds, span.EndSeconds))
            .ToArray();
        var lastSample = cuts.Select(cut => cut.EndSample).DefaultIfEmpty().Max();
        Resampler resampler = null!;
        resampler = new Resampler(recording.Format, window =>
        {
            foreach (var cut in cuts)
            {
                cut.Take(window, (resampler.Seconds - 1) * EegWindow.RateHz);
            }
        });
        resampler.Play(recording, () => resampler.Seconds * EegWindow.RateHz >= lastSample);

        // A span that starts inside a second may end inside the recording's unfinished last one.
        var samples = (resampler.Seconds * EegWindow.RateHz) + resampler.PendingSamples;
        resampler.Skip(resampler.SamplesUntilSecond);
        return [.. cuts.Select(cut => cut.ToClip(samples))];
    }

    private sealed class Cut
    {
        private const long LongestSamples = (long)Limits.ProfileSeconds * EegWindow.RateHz;
        private const int FirstRoomSamples = 2 * EegWindow.RateHz;

        /// <summary>Keeps a span whose length rounds to just under a whole second from losing that second.</summary>
        private const double RoundingSeconds = 1e-6;

        private readonly Montage _montage;
        private readonly long _startSample;
        private float[] _microvolts = [];

        public Cut(Montage montage, double startSeconds, double? endSeconds)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(startSeconds);
            _montage = montage;
            _startSample = (long)Math.Round(Math.Min(startSeconds, int.MaxValue) * EegWindow.RateHz);

            // One second over the limit is enough to tell that a trial is too long.
            var wantedSeconds = (endSeconds ?? double.MaxValue) - startSeconds + RoundingSeconds;
            var seconds = Math.Clamp(wantedSeconds, 0, Limits.ProfileSeconds + 1);
            EndSample = _startSample + ((long)seconds * EegWindow.RateHz);
        }

        public long EndSample { get; }

        public void Take(EegWindow window, long firstSample)
        {
            var from = Math.Max(firstSample, _startSample);
            var to = Math.Min(firstSample + EegWindow.RateHz, EndSample);
            if (from < to && (to - _startSample) * _montage.Count > _microvolts.Length)
            {
                var doubled = Math.Max(2 * (to - _startSample), FirstRoomSamples);
                Resize(Math.Min(doubled, EndSample - _startSample));
            }

            for (var sample = from; sample < to; sample++)
            {
                var target = _microvolts.AsSpan((int)(sample - _startSample) * _montage.Count);
                window.Sample((int)(sample - firstSample)).CopyTo(target);
            }
        }

        public EegClip ToClip(long recordedSamples)
        {
            var wholeSeconds = Math.Max(0, Math.Min(EndSample, recordedSamples) - _startSample) / EegWindow.RateHz;
            var samples = wholeSeconds * EegWindow.RateHz;
            if (samples > LongestSamples)
            {
                throw new InputException(
                    $"A trial is longer than {Limits.ProfileSeconds / 3600} hours, which is the limit: "
                        + "give it an earlier end."
                );
            }

            Resize(samples);
            return new EegClip(_montage, _microvolts);
        }

        private void Resize(long samples)
        {
            var before = _microvolts.Length;
            Array.Resize(ref _microvolts, (int)samples * _montage.Count);
            _microvolts.AsSpan(Math.Min(before, _microvolts.Length)).Fill(float.NaN);
        }
    }
}
