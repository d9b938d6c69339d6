using System.Buffers;
using System.Text;
using System.Text.Json;
using CsCheck;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Pipeline;
using EdgeEmo.Daemon.Publishers;
using EdgeEmo.Storage.Profiles;

namespace EdgeEmo.Tests.Contract;

/// <summary>The two writers that do not go through the contract's records must still give the records' bytes.</summary>
public sealed class StateJsonTests
{
    private const string Seed = "000000000011";

    private static readonly string[] Labels = ["calm", "büro", "落ち着き"];
    private static readonly Gen<float?> Axis = Gen.Float[-1, 1].Nullable();

    private static readonly Gen<EmotionState> WithEmotion = Gen.Select(
        Gen.OneOfConst(Labels),
        Axis,
        Axis,
        Gen.Int[-3, 3].Nullable(),
        Gen.Float.Unit.Array[Labels.Length],
        (emotion, valence, arousal, happiness, scores) =>
            new EmotionState
            {
                Emotion = emotion,
                Valence = valence,
                Arousal = arousal,
                Happiness = happiness,
                Confidence = scores.Max(),
                Scores = ScoresOf(scores),
                Labels = Labels,
                Method = "tangent-knn",
            }
    );

    private static readonly Gen<EmotionState> WithReason = Gen.Enum<Reason>()
        .Select(reason => new EmotionState
        {
            Reason = reason,
            Labels = Labels,
            Method = "threshold",
        });

    private static readonly Gen<LiveState> Seconds = Gen.Select(
        Gen.OneOf(WithEmotion, WithReason),
        Gen.Long[0, long.MaxValue],
        Gen.Float.Unit.Nullable(),
        Gen.Enum<Trust>(),
        Gen.Long[0, 4_000_000_000_000].Select(DateTimeOffset.FromUnixTimeMilliseconds).Nullable(),
        Gen.Const("Zoë").Null(),
        Gen.Enum<ProfileMatch>().Nullable(),
        (state, t, quality, trust, time, profile, match) =>
            new LiveState(state with { T = t, Quality = quality, Trust = trust, Match = match }, time, profile)
    );

    [Fact]
    public void TheStateIsWrittenAsItsRecordIs()
    {
        using var writer = new StateJson("sim", Palette.Default, figures: []);
        Seconds.Sample(
            live =>
                Assert.Equal(
                    Encoding.UTF8.GetString(Wire.Bytes(RecordOf(live))),
                    Encoding.UTF8.GetString(writer.Write(live))
                ),
            seed: Seed,
            iter: 500,
            threads: 1
        );
    }

    [Fact]
    public void TheLibrarysReportIsWrittenAsItsRecordIs()
    {
        var report = new CalibrationReport(
            "fft-knn",
            Labels,
            2 / 3.0,
            1 / 3.0,
            PValue: null,
            Trust.Unverified,
            [
                [1, 2],
                [3, 4],
            ],
            "Try again."
        )
        {
            HeldOut = Split.Session,
            CarriedBy = ["eyes"],
            Checkin = new CheckInResult(2 / 3.0, 1 / 3.0, ProfileMatch.Poor),
        };
        var buffer = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(buffer, Wire.WriterOptions);
        ReportJson.Write(writer, report);
        Assert.Equal(
            Encoding.UTF8.GetString(Wire.Bytes(ReportMessage.Of(report))),
            Encoding.UTF8.GetString(buffer.WrittenSpan)
        );
    }

    private static LabelScores ScoresOf(float[] values)
    {
        var scores = default(LabelScores);
        values.CopyTo(scores);
        return scores;
    }

    // Adding zero turns -0 into 0.
    private static double? Rounded(double? value) => value is { } number ? Math.Round(number, 3) + 0.0 : null;

    private static StateMessage RecordOf(LiveState live)
    {
        var state = live.State;
        var scores = state.Scores;
        return new StateMessage(
            state.T,
            live.Time?.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'"),
            state.Emotion,
            Rounded(state.Valence),
            Rounded(state.Arousal),
            state.Happiness,
            Rounded(state.Confidence),
            state.Emotion is null
                ? null
                : Labels.Index().ToDictionary(label => label.Item, label => Rounded(scores[label.Index])),
            Palette.Default.ColorOf(state)?.ToString(),
            Rounded(state.Quality),
            state.Reason,
            state.Trust,
            live.Profile,
            state.Method,
            Source: "sim",
            state.Match
        );
    }
}
