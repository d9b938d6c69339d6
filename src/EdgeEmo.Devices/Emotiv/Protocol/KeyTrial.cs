using System.Numerics;

namespace EdgeEmo.Devices.Emotiv.Protocol;

/// <summary>
/// Tries one key on the reports as they come, and learns the headset's mode from them. There is no checksum:
/// a wrong key gives noise, and only counters that count prove a key right.
/// </summary>
internal sealed class KeyTrial(ReportKey key)
{
    // In real captures the right key scores at least 29 of 32, and a wrong one at most 2.
    private const int ProvingScore = 20;
    private const int NoiseScore = 2;
    private const int ScoredReports = 32;
    private const int MaxCountedReports = 1024;
    private const int FullScale14Bit = 1 << PackedLayout.FieldBits;

    private readonly FrameLayout _layout = key.Model.Layout;
    private uint _recentSteps;
    private int _eegCounter = -1;
    private int _motionCounter = -1;
    private int _reports;
    private int _plausibleFrames;
    private bool _hasWrappedAt128;
    private bool _hasPassed127;
    private bool _hasPassed14Bits;

    public ReportCipher Cipher { get; } = new(key);

    /// <summary>How many of the last 32 reports followed the one before.</summary>
    public int Score => BitOperations.PopCount(_recentSteps);

    public bool IsProven => Score >= ProvingScore;

    /// <summary>For a capture that ends before <see cref="IsProven"/> can hold.</summary>
    public bool FitsAllSoFar =>
        Score >= Math.Max(4, (_reports - 2) * ProvingScore / ScoredReports)
        || (key.IsUnencrypted && _reports > 0 && _plausibleFrames == _reports && Score >= _reports - 2);

    /// <summary>
    /// Null until the counter has shown it, which takes up to a second.
    /// The Flex, which has no battery frame, never shows one.
    /// </summary>
    public int? RateHz =>
        _layout switch
        {
            WideLayout when _hasPassed127 => 256,
            WideLayout when _hasWrappedAt128 => 128,
            PackedLayout when _hasPassed127 || !IsSharedWithFlex => PackedLayout.RateHz,
            _ => null,
        };

    /// <summary>The Flex sends differences between samples, which would pass for EEG.</summary>
    public bool IsFlex => IsSharedWithFlex && !_hasPassed127 && _hasWrappedAt128;

    public bool HasMotionFrames { get; private set; }

    /// <summary>An EPOC X set to 14 bits keeps the wide layout, and rests at a quarter of the level.</summary>
    public double CountsPerMicrovolt =>
        _hasPassed14Bits ? WideLayout.CountsPerMicrovolt : PackedLayout.CountsPerMicrovolt;

    private bool IsSharedWithFlex => ReferenceEquals(key.Model, HeadsetModel.EpocPlus14Bit);

    public void Add(in Report report)
    {
        var frame = Cipher.Decrypt(report);
        var kind = _layout.KindOf(frame);
        _reports = Math.Min(_reports + 1, MaxCountedReports);
        _recentSteps <<= 1;
        if (kind == FrameKind.Junk || (kind == FrameKind.Eeg && IsOfOtherLayout(frame)))
        {
            return;
        }

        _plausibleFrames = Math.Min(_plausibleFrames + 1, _reports);
        var previous = kind == FrameKind.Eeg ? _eegCounter : _motionCounter;
        var counter = _layout.Counter(frame);
        var follows = previous >= 0 && _layout.Follows(previous, counter);
        _recentSteps |= follows ? 1u : 0u;
        if (Score <= NoiseScore && _reports > ScoredReports)
        {
            ForgetMode();
        }

        if (kind == FrameKind.Eeg)
        {
            _hasPassed127 |= follows && Math.Max(previous, counter) > 127;
            _hasWrappedAt128 |= previous is >= 120 and <= 127 && counter < 8;
            _hasPassed14Bits |= (follows || _reports == 1) && Uses16Bits(frame);
            _eegCounter = counter;
        }
        else
        {
            HasMotionFrames |= follows;
            _motionCounter = counter;
        }
    }

    public void Reset()
    {
        _recentSteps = 0;
        _eegCounter = -1;
        _motionCounter = -1;
        _reports = 0;
        _plausibleFrames = 0;
        ForgetMode();
    }

    // Noise shows every mode sooner or later.
    private void ForgetMode()
    {
        _hasWrappedAt128 = false;
        _hasPassed127 = false;
        _hasPassed14Bits = false;
        HasMotionFrames = false;
    }

    // With no key to tell them apart, the counters of either layout can pass for the other's.
    private bool IsOfOtherLayout(in Report frame)
    {
        var isPacked = _layout is PackedLayout;
        return key.IsUnencrypted && PackedLayout.LooksDecrypted(frame) != isPacked;
    }

    private bool Uses16Bits(in Report frame)
    {
        var all = 0;
        for (var slot = 0; slot < FrameLayout.WireOrder.Length; slot++)
        {
            all |= _layout.Count(frame, slot);
        }

        return all >= FullScale14Bit;
    }
}
