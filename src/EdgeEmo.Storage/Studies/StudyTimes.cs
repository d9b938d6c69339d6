using System.Globalization;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Storage.Studies;

/// <summary>
/// The <c>.time.json</c> beside each recording. A better time replaces only that file, so a closed EDF file never
/// changes, and a copy of the folder carries its times with it.
/// </summary>
public sealed class StudyTimes(string folder, IFileSystem files)
{
    public const string Extension = ".time.json";

    /// <summary>A Pi's crystal is better than this, at under 9 s a day.</summary>
    private const double WorstDrift = 1e-4;

    /// <summary>A phone's time is late by the time that its request took.</summary>
    private static readonly TimeSpan Tolerance = TimeSpan.FromSeconds(2);

    /// <summary>Without a readable file the source is unknown, and the time is that in the recording's name.</summary>
    public RecordingTime Of(string name)
    {
        if (Read(name) is { } stored)
        {
            return stored;
        }

        const string InName = "yyyyMMdd'T'HHmmss'Z'";
        var text = name.AsSpan(name.IndexOf('_') + 1);
        var culture = CultureInfo.InvariantCulture;
        DateTimeOffset.TryParseExact(text, InName, culture, DateTimeStyles.AssumeUniversal, out var named);
        return new RecordingTime(named, TimeSource.Unknown, named, Boot: null, TimeSpan.Zero);
    }

    /// <summary>Gives the recordings of this boot the time that is now known, and returns how many changed.</summary>
    /// <param name="uptime">How long the boot has lasted at <paramref name="now"/>.</param>
    public int Redate(string boot, TimeSpan uptime, DateTimeOffset now, TimeSource source)
    {
        var changed = 0;
        foreach (var name in NamesNewestFirst())
        {
            if (Read(name) is not { } time)
            {
                continue;
            }

            if (time.Boot != boot)
            {
                break;
            }

            var age = uptime - time.Uptime;
            if (IsOutdated(time, now - age, age))
            {
                Put(name, time with { Start = now - age, Source = source });
                changed++;
            }
        }

        return changed;
    }

    internal void Put(string name, RecordingTime time) => files.Replace(PathOf(name), time.Write);

    /// <summary>A phone's time was taken nearer the recording, so it stays if drift explains the change.</summary>
    private static bool IsOutdated(RecordingTime time, DateTimeOffset start, TimeSpan age) =>
        time.Source switch
        {
            TimeSource.Synchronised => false,
            TimeSource.Phone => (start - time.Start).Duration() > Tolerance + (age * WorstDrift),
            _ => true,
        };

    private IEnumerable<string> NamesNewestFirst() =>
        files
            .FileNames(folder)
            .Where(file => file.EndsWith(Extension, StringComparison.Ordinal) && char.IsAsciiDigit(file[0]))
            .Select(file => file[..^Extension.Length])
            .OrderBy(name => name.Length)
            .Reverse();

    private RecordingTime? Read(string name)
    {
        try
        {
            using var file = files.SizeOf(PathOf(name)) is null or 0 ? null : files.OpenRead(PathOf(name));
            return file is null ? null : RecordingTime.Read(file);
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            return null;
        }
    }

    private string PathOf(string name) => Path.Combine(folder, name + Extension);
}
