using System.IO.Hashing;
using System.Runtime.InteropServices;
using EdgeEmo.Core;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Core.Methods;

namespace EdgeEmo.Storage.Profiles;

/// <summary>A profile whose model has not been looked into.</summary>
/// <param name="Trials">They replace the list in the contents. From a file, they can be gone through once.</param>
internal sealed record StoredProfile(ProfileContents Contents, byte[] Model, IEnumerable<Trial> Trials);

/// <summary>
/// A profile's body: the contents as JSON and the model, each after its length, then every trial's samples as floats.
/// Numbers are little-endian, as on every processor that the program is built for. Damage is an
/// <see cref="InvalidDataException"/>.
/// </summary>
internal static class ProfileCodec
{
    private const int MaxContentsBytes = 16 * 1024 * 1024;

    public static void Write(Stream file, Profile profile)
    {
        Profile.CheckLimits(profile.Trials);
        Write(file, new StoredProfile(ProfileContents.Of(profile), profile.Model?.Serialize() ?? [], profile.Trials));
    }

    public static void Write(Stream file, StoredProfile stored)
    {
        List<Trial> trials = [.. stored.Trials];
        var contents = stored.Contents with { Trials = [.. trials.Select(TrialEntry.Of)] };
        var checksum = new XxHash64();
        void Append(ReadOnlySpan<byte> bytes)
        {
            checksum.Append(bytes);
            file.Write(bytes);
        }

        void AppendSection(byte[] section)
        {
            Append(BitConverter.GetBytes(section.Length));
            Append(section);
        }

        Append(ProfileEnvelope.Header(ProfileEnvelope.Version));
        var json = contents.ToJson();
        CheckReadable(json);
        AppendSection(json);
        AppendSection(stored.Model);

        foreach (var (trial, entry) in trials.Zip(contents.Trials))
        {
            Append(MemoryMarshal.AsBytes(trial.Eeg.Microvolts.AsSpan(0, entry.CountValues())));
        }

        file.Write(checksum.GetCurrentHash());
    }

    public static StoredProfile Open(Stream file)
    {
        var (contents, model) = ReadFront(file);
        return new StoredProfile(contents, model, ReadTrials(file, contents));
    }

    public static Profile Read(Stream file)
    {
        var (contents, modelBytes) = ReadFront(file);
        var profile = new Profile(
            [.. ReadTrials(file, contents)],
            contents.Options,
            TryDeserialize(modelBytes),
            contents.Report
        );
        return profile.Model is null && modelBytes.Length > 0 ? Retrain(profile) : TryUpgrade(profile) ?? profile;
    }

    public static ProfileContents ReadContents(Stream file) => ReadFront(file).Contents;

    public static ProfileSummary ReadSummary(Stream file) => ReadSummary(file, onUpgraded: _ => { });

    /// <param name="onUpgraded">Given the whole profile, where its model had to be brought up to date.</param>
    public static ProfileSummary ReadSummary(Stream file, Action<Profile> onUpgraded)
    {
        var (contents, modelBytes) = ReadFront(file);
        var model = TryDeserialize(modelBytes);
        if (model is null && modelBytes.Length > 0)
        {
            var untrained = new Profile([.. ReadTrials(file, contents)], contents.Options, Model: null, Report: null);
            return Retrain(untrained).Summarize();
        }

        if (IsOutdated(model, contents.Report))
        {
            var stored = new Profile([.. ReadTrials(file, contents)], contents.Options, model, contents.Report);
            if (TryUpgrade(stored) is { } upgraded)
            {
                onUpgraded(upgraded);
                return upgraded.Summarize();
            }
        }

        return contents.Summarize(model);
    }

    // A profile that could not be read back must never take a good one's place.
    private static void CheckReadable(byte[] json)
    {
        _ = ProfileContents.Parse(json);
        if (json.Length > MaxContentsBytes)
        {
            throw new InputException("The trials' labels and subjects are too long for a profile. Shorten them.");
        }
    }

    private static (ProfileContents Contents, byte[] Model) ReadFront(Stream file)
    {
        ProfileEnvelope.Verify(file);
        var contents = ProfileContents.Parse(ReadSection(file, MaxContentsBytes));
        var model = ReadSection(file, Array.MaxLength);
        var eegBytes = contents.Trials.Sum(trial => (long)trial.CountValues()) * sizeof(float);
        if (eegBytes != BytesLeft(file))
        {
            throw new InvalidDataException("its EEG does not match its list of trials");
        }

        return (contents, model);
    }

    private static byte[] ReadSection(Stream file, int maxBytes)
    {
        Span<byte> prefix = stackalloc byte[sizeof(int)];
        file.ReadExactly(prefix);
        var length = BitConverter.ToUInt32(prefix);
        if (length > Math.Min(maxBytes, BytesLeft(file)))
        {
            throw new InvalidDataException("a part is longer than the file");
        }

        var section = new byte[length];
        file.ReadExactly(section);
        return section;
    }

    private static IEnumerable<Trial> ReadTrials(Stream file, ProfileContents contents)
    {
        foreach (var entry in contents.Trials)
        {
            var microvolts = new float[entry.CountValues()];
            file.ReadExactly(MemoryMarshal.AsBytes(microvolts.AsSpan()));
            yield return entry.ToTrial(microvolts);
        }
    }

    private static long BytesLeft(Stream file) => file.Length - ProfileEnvelope.TrailerBytes - file.Position;

    private static EmotionModel? TryDeserialize(byte[] model)
    {
        try
        {
            return model.Length == 0 ? null : EmotionModel.Deserialize(model);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>Release 0.1.0 trained it. A later one says what carried the labels, even with no match.</summary>
    private static bool IsOutdated(EmotionModel? model, CalibrationReport? report) =>
        model is { JudgesMatch: false } && report is { CarriedBy: null };

    /// <summary>Null for a model that is up to date, or that cannot be upgraded and works as it is.</summary>
    private static Profile? TryUpgrade(Profile profile)
    {
        if (!IsOutdated(profile.Model, profile.Report))
        {
            return null;
        }

        try
        {
            var upgraded = Upgrade.Of(new TrainingResult(profile.Model!, profile.Report!), profile.Trials);
            return profile with { Model = upgraded.Model, Report = upgraded.Report };
        }
        catch (InputException)
        {
            return null;
        }
    }

    // The checksum held, so the model is one that another release wrote. This is what the raw EEG is kept for.
    private static Profile Retrain(Profile profile)
    {
        try
        {
            var result = Trainer.Train(profile.Trials, profile.Options);
            return profile with { Model = result.Model, Report = result.Report };
        }
        catch (InputException)
        {
            return profile with { Model = null, Report = null };
        }
    }
}
