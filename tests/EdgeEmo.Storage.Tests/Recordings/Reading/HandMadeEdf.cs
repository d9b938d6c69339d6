using System.Text;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

/// <summary>An EDF or BDF file put together field by field, so that a test can get any of them wrong.</summary>
internal sealed record HandMadeEdf(params HandMadeEdf.Signal[] Signals)
{
    public int Records { get; init; } = 3;

    public string? PromisedRecords { get; init; }

    public string? Version { get; init; }

    public string Reserved { get; init; } = "";

    public string Patient { get; init; } = "X";

    public bool IsBdf { get; init; }

    public static Signal Annotations(Func<int, string> ofRecord) =>
        new("EDF Annotations") { Samples = 60, Text = ofRecord };

    public byte[] Bytes()
    {
        var header = new StringBuilder();
        void Add(int width, object value) => header.Append($"{value}".PadRight(width));
        void AddEach(int width, Func<Signal, object> value)
        {
            foreach (var signal in Signals)
            {
                Add(width, value(signal));
            }
        }

        Add(8, Version ?? (IsBdf ? "\u00FFBIOSEMI" : "0"));
        Add(160, Patient);
        Add(16, "01.01.2400.00.00");
        Add(8, 256 * (Signals.Length + 1));
        Add(44, Reserved);
        Add(8, PromisedRecords ?? $"{Records}");
        Add(8, 1);
        Add(4, Signals.Length);
        AddEach(16, signal => signal.Label);
        AddEach(80, _ => "");
        AddEach(8, signal => signal.Unit);
        AddEach(8, signal => signal.Physical.Min);
        AddEach(8, signal => signal.Physical.Max);
        AddEach(8, signal => signal.Digital.Min);
        AddEach(8, signal => signal.Digital.Max);
        AddEach(80, _ => "");
        AddEach(8, signal => signal.Samples);
        AddEach(32, _ => "");
        var data = Enumerable
            .Range(0, Records)
            .SelectMany(record => Signals.SelectMany(signal => BytesOf(signal, record)));
        return [.. Encoding.Latin1.GetBytes(header.ToString()), .. data];
    }

    public string Save(TempFolder folder, string name = "made.edf")
    {
        File.WriteAllBytes(folder.File(name), Bytes());
        return folder.File(name);
    }

    private IEnumerable<byte> BytesOf(Signal signal, int record)
    {
        var width = IsBdf ? 3 : 2;
        if (signal.Text is { } text)
        {
            var room = signal.Samples * width;
            return Encoding.UTF8.GetBytes(text(record)).Concat(new byte[room]).Take(room);
        }

        var samples = Enumerable.Range(record * signal.Samples, signal.Samples);
        return samples.SelectMany(sample => BitConverter.GetBytes(signal.Value(sample))[..width]);
    }

    public sealed record Signal(string Label)
    {
        public string Unit { get; init; } = "uV";

        public (string Min, string Max) Physical { get; init; } = ("-1000", "1000");

        public (int Min, int Max) Digital { get; init; } = (-1000, 1000);

        public int Samples { get; init; } = 128;

        public Func<int, int> Value { get; init; } = sample => (sample % 100) - 50;

        public Func<int, string>? Text { get; init; }
    }
}
