using System.Text;
using System.Text.Json.Nodes;
using EdgeEmo.Storage.Recordings;

namespace EdgeEmo.Tests.RandomUse;

/// <summary>Holds the recordings and their table to the stamps in their EEG.</summary>
internal sealed class StudyRules(string folder, StampedHeadset headset)
{
    private readonly List<(JsonNode Reply, int Visit)> _answers = [];

    public int SecondsChecked { get; private set; }

    public void NoteAnswer(JsonNode reply, int visit) => _answers.Add((reply, visit));

    /// <summary>Call it once the daemon has stopped.</summary>
    public void Check()
    {
        var recordings = Directory.GetFiles(folder, "*.edf").ToDictionary(path => Path.GetFileName(path), Read);
        foreach (var (file, (subject, stamps)) in recordings)
        {
            Assert.All(stamps, stamp => Assert.False(stamp.IsPaused, $"{file} holds {stamp} of a pause."));

            var people = stamps.DistinctBy(stamp => stamp.Visit).ToList();
            Assert.True(subject is null || people.Count <= 1, $"{file} holds {string.Join(" and ", people)}.");

            // The second that is under way at a request begins the new file, if it is the same person's.
            foreach (var stamp in stamps.Skip(1))
            {
                Assert.True(stamp.IsRecordingOn, $"{file} holds {stamp}, when recording was off.");
                Assert.True(stamp.Subject == subject, $"{file} of '{subject}' holds {stamp} of '{stamp.Subject}'.");
            }

            SecondsChecked += stamps.Count;
        }

        var table = Path.Combine(folder, "trials.csv");
        foreach (var row in File.Exists(table) ? File.ReadLines(table).Skip(1) : [])
        {
            var cells = row.Split(',');
            var (subject, stamps) = Assert.Contains(cells[0], recordings);
            Assert.Equal(subject ?? "", cells[1]);
            Assert.InRange(int.Parse(cells[4]), 1, stamps.Count);
        }

        foreach (var (reply, visit) in _answers)
        {
            if (recordings.TryGetValue($"{reply["file"]}", out var recording))
            {
                Assert.Equal(visit, recording.Stamps[(int)reply["end_s"]! - 1].Visit);
            }
        }
    }

    private (string? Subject, List<Stamp> Stamps) Read(string path)
    {
        var stamps = new List<Stamp>();
        using var recording = RecordingFile.Open(path);
        var buffer = RecordingBuffer.For(recording);
        while (recording.Read(buffer) is { Samples: > 0 } block)
        {
            stamps.AddRange(headset.StampsIn(buffer.AsSpan(0, block.Samples * recording.Format.Montage.Count)));
        }

        var patient = Encoding.ASCII.GetString(File.ReadAllBytes(path)[EdfFields.Patient]);
        return (PatientCode.SubjectIn(patient, knownSubjects: []), [.. stamps.Distinct()]);
    }
}
