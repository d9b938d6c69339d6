using EdgeEmo.Storage.Profiles;
using EdgeEmo.Storage.Recordings;
using EdgeEmo.Storage.Trials;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>A table of trials, and the cutting of its rows out of a recording.</summary>
internal sealed class TrialsTarget : IFuzzTarget
{
    private const string RecordingName = "trials.edf";

    private string? _recording;

    public IEnumerable<byte[]> Seeds() =>
        [
            Inputs.Of($"file,label,start_s,end_s\n{RecordingName},calm,0,2\n{RecordingName},tense,2,4\n"),
            Inputs.Of($"file;subject;round;valence;arousal\r\n{RecordingName};P01;a;1,5;9\r\n\"trials\";P02;2;7;3\r\n"),
            Inputs.Of($"file\tlabel\tsession\tstart_s\tnote\n{RecordingName}\tcalm\t1\t0.5\t\"a \"\"b\"\"\"\n"),
            .. Inputs
                .Outside("formats", ".csv")
                .Where(path => Path.GetFileName(path).StartsWith("trials", StringComparison.Ordinal))
                .Select(path => Inputs.FirstLines(path, lines: 4, mostBytes: 1024)),
        ];

    public void Parse(byte[] input)
    {
        _recording ??= Inputs.Store(RecordingName, MadeUp.Edf(seconds: 6, rateHz: 128));
        var rows = TrialTable.Read(Inputs.Store("trials.csv", input));

        // Whatever path a row names, only this file is opened.
        Profile.CheckLimits(TrialLoader.Load(rows, _ => RecordingFile.Open(_recording)));
    }
}
