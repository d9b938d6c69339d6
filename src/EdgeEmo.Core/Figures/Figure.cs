using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Figures;

/// <summary>
/// Something that is measured each second, beside the fixed parts of a state. Once it is in
/// <see cref="FigureCatalog"/>, the state topic, <c>classify</c>, recordings, the schema and the page's types have it.
/// </summary>
/// <param name="Name">Its key in JSON and its column in tables, in snake_case and with its unit.</param>
/// <param name="Meaning">A sentence for the schema.</param>
/// <param name="CreateMeter">Called for each new engine, with the stream's electrodes. It may allocate.</param>
internal sealed record Figure(string Name, string Meaning, Func<Montage, IFigureMeter> CreateMeter)
{
    /// <summary>For a figure that is one of a few words. Its meter then gives the word's place in this list.</summary>
    public IReadOnlyList<string>? Words { get; init; }

    /// <summary>The signals topic has it, so the state's JSON does not. Rules can ask for it by its name.</summary>
    public bool IsSignal { get; init; }

    /// <summary>Null keeps it out of Home Assistant, where each change costs a row of the database.</summary>
    public FigureSensor? Sensor { get; init; }

    /// <summary>Null for no value, and for a figure that is a number.</summary>
    public string? WordOf(double? value) => value is { } place ? Words?[(int)place] : null;
}

/// <summary>How Home Assistant shows a figure.</summary>
/// <param name="Icon">Such as <c>mdi:gauge</c>.</param>
/// <param name="StepHundredths">A number is shown as a mean, in steps of this size.</param>
internal sealed record FigureSensor(string Title, string Icon, int StepHundredths = 10);

/// <summary>Measures one <see cref="Figure"/> on the engine's thread, without allocating or waiting.</summary>
internal interface IFigureMeter
{
    /// <summary>Called for each second of EEG that is not paused. Null means that it cannot be told.</summary>
    /// <param name="state">All that is said of this second, but for its figures.</param>
    /// <param name="raw">The second as it arrived. Lost samples are NaN.</param>
    float? Measure(in EmotionState state, EegWindow raw);
}
