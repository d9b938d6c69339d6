using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Testing;

/// <summary>A study of any size, made of copies of one recording of noise whose time was corrected.</summary>
public static class LargeStudy
{
    private const int RateHz = 128;
    private const int TrialSeconds = 30;
    private const int SecondsBetweenTrials = 300;

    /// <summary>Gives the folder's size in bytes. An hour has 16 MB, and all is of the subject P01.</summary>
    public static long Write(string folder, int recordings, int minutesEach)
    {
        var first = Record(new StudyFolder(folder, Disk.Instance), minutesEach * 60);
        var files = Directory.GetFiles(folder, $"{first}.*");
        var names = Enumerable.Range(1, recordings).Select(number => $"{number:D6}{first[6..]}").ToList();
        foreach (var name in names.Skip(1))
        {
            Array.ForEach(files, file => File.Copy(file, file.Replace(first, name)));
        }

        var rows =
            from name in names
            from trial in Enumerable.Range(0, minutesEach * 60 / SecondsBetweenTrials)
            let start = trial * SecondsBetweenTrials
            select $"{name}.edf,P01,{start},{start + TrialSeconds},calm,question,2026-11-11T12:00:00Z";
        File.WriteAllLines($"{folder}/trials.csv", rows.Prepend("file,subject,start_s,end_s,label,origin,time"));
        return new DirectoryInfo(folder).GetFiles().Sum(file => file.Length);
    }

    private static string Record(StudyFolder study, int seconds)
    {
        var written = new DateTimeOffset(2026, 11, 11, 12, 0, 0, TimeSpan.Zero);
        var time = new RecordingTime(written, TimeSource.Unsynchronised, written, "an earlier boot", TimeSpan.Zero);
        var format = new StreamFormat(Montage.Epoc, RateHz) { CountsPerMicrovolt = 7.8 };
        var sample = new float[format.Montage.Count];
        var random = new Random(1);
        using var recording = new StudyRecording(study, format, [], fromT: 0, time, "P01");
        for (var second = 1; second <= seconds; second++)
        {
            recording.Gap(1);
            for (var i = 1; i < RateHz; i++)
            {
                for (var channel = 0; channel < sample.Length; channel++)
                {
                    sample[channel] = 2000 + (4000 * random.NextSingle());
                }

                recording.Sample(sample);
            }

            var state = new EmotionState
            {
                T = second,
                Labels = [],
                Method = "threshold",
            };
            recording.AddState(state, written.AddSeconds(second), "P01");
        }

        recording.Finish();
        study.Times.Redate(time.Boot!, TimeSpan.Zero, written.AddDays(40), TimeSource.Phone);
        return recording.Name;
    }
}
