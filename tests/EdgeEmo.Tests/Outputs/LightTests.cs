using EdgeEmo.Core.Emotions;
using EdgeEmo.Core.Evaluation;
using EdgeEmo.Daemon.Calibration;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Daemon.Messaging;
using EdgeEmo.Daemon.Recording;
using EdgeEmo.Daemon.Wearers;
using EdgeEmo.Tests.Copies;
using static EdgeEmo.Tests.Outputs.OutputRig;

namespace EdgeEmo.Tests.Outputs;

public sealed class LightTests
{
    private const string LedAndBuzzer = "rgb_led = { red = 1, green = 2, blue = 3 }\nbuzzer.pin = 4";

    private static readonly CalibrationProgress Cue = new(CalibrationPhase.Trial) { Labels = Schedule.Default.Labels };

    private static readonly OpenQuestion Question = new(
        Id: 1,
        T: 30,
        new RecordedSpan("000001_20261221T120000Z", Subject: null, FromT: 0, ToT: 30),
        Timestamp: 0,
        new SamplingSettings(Interval: (60, 60), Seconds: 30, AnswerTime: TimeSpan.FromMinutes(5))
    );

    [Fact]
    public void EverySituationLooksDifferentOnSevenColoursAndNoneFlashesFast()
    {
        var labels = Schedule.Default.Labels;
        Reason[] reasons = [Reason.NoHeadset, Reason.PoorSignal, Reason.WarmingUp];
        CalibrationPhase[] latePhases =
        [
            CalibrationPhase.Training,
            CalibrationPhase.Failed,
            CalibrationPhase.Cancelled,
        ];
        Action<OutputRig>[] situations =
        [
            .. reasons.Select(reason => Feeding(Nothing(reason))),
            .. labels.Append("happy").Select(label => Feeding(Feeling(label))),
            .. labels.Select(label => Reporting(Cue with { Phase = CalibrationPhase.Rest, NextLabel = label })),
            .. labels.Select(label => Reporting(Cue with { Label = label })),
            .. labels.Select(label => RecordingWhile(Feeling(label))),
            Reporting(new(CalibrationPhase.Rest)),
            rig => rig.Get<QuestionFeed>().Show(Question),
            Reporting(Cue with { Phase = CalibrationPhase.Rating, Label = "calm" }),
            .. latePhases.Select(phase => Reporting(new(phase))),
            .. ((string[])["copying", "done", "failed"]).Select(WithStick),
            Reporting(Done(Trust.Verified)),
            Reporting(Done(Trust.Unverified)),
            rig => rig.Get<StatusFeed>().Update(status => status with { IsPaused = true }),
        ];
        var looks = new List<List<(char Value, int Length)>>();
        foreach (var arrange in situations)
        {
            using var rig = new OutputRig($"{LedAndBuzzer}\n{StickLightTests.KeyLine}");
            rig.Feed(Nothing(Reason.Calibrating));
            arrange(rig);
            looks.Add(Runs.Of(rig.Watch(6000, () => rig.Led)));
        }

        // By the order of colours alone: nobody times a blink.
        Assert.Distinct(looks.Select(runs => string.Concat(runs.Select(run => run.Value))));

        // At most three flashes a second, in steps of 10 ms. The last run is cut short by the end of the watch.
        const int StepsPerFlash = 34;
        var neighbours = looks.SelectMany(runs => runs.Zip(runs.Skip(1)).SkipLast(1));
        Assert.All(neighbours, pair => Assert.True(pair.First.Length + pair.Second.Length >= StepsPerFlash));
    }

    [Fact]
    public void TheBuzzerLeadsAWearerWithClosedEyesThroughACalibration()
    {
        using var rig = new OutputRig(LedAndBuzzer);
        var events = rig.Get<CalibrationEvents>();
        string Sound(Action cause)
        {
            cause();
            var beeps = Runs.Of(rig.Watch(4000, () => rig.Board.Levels[4])).Where(run => run.Value);
            return string.Concat(beeps.Select(beep => SignOf(beep.Length)));
        }

        static char SignOf(int steps) =>
            steps switch
            {
                > 50 => '-',
                > 8 => '.',
                _ => '\'',
            };

        Assert.Equal("", Sound(() => rig.Feed(Nothing(Reason.PoorSignal), seconds: 10)));
        Assert.Equal(
            "...",
            Sound(() => events.BeginCue(Cue with { Phase = CalibrationPhase.Rest, NextLabel = "sad" }, 0))
        );
        Assert.Equal("-", Sound(() => events.BeginCue(Cue with { Label = "sad" }, 0)));
        Assert.Equal("", Sound(() => events.Report(Cue with { Label = "sad", RemainingSeconds = 3 })));
        Assert.Equal("''''''''", Sound(() => rig.Feed(Nothing(Reason.NoHeadset), seconds: 10)));
        Assert.Equal("..-", Sound(() => events.BeginCue(Cue with { Label = "excited" }, 0)));
        Assert.Equal(
            "-.",
            Sound(() => events.BeginCue(Cue with { Phase = CalibrationPhase.Rating, Label = "excited" }, 0))
        );
        Assert.Equal("-.-", Sound(() => events.Report(Done(Trust.Verified))));
        Assert.Equal("---", Sound(() => events.Report(new(CalibrationPhase.Failed))));
        Assert.Equal("--", Sound(() => events.Report(Done(Trust.Unverified))));
        Assert.Equal("-..", Sound(() => events.Report(new(CalibrationPhase.Cancelled))));
    }

    [Fact]
    public void AQuestionSoundsAtItsStartAndItsReminderAndHidesTheMoodWhileItIsOpen()
    {
        using var rig = new OutputRig(LedAndBuzzer);
        rig.Feed(Feeling("stressed", -1, 1));
        (int Beeps, string Colours) After(OpenQuestion? question)
        {
            rig.Get<QuestionFeed>().Show(question);
            var seen = rig.Watch(6000, () => (IsSounding: rig.Board.Levels[4], rig.Led));
            var beeps = Runs.Of([.. seen.Select(step => step.IsSounding)]).Count(run => run.Value);
            return (beeps, string.Concat(seen.Select(step => step.Led).Distinct()));
        }

        Assert.Equal((3, "CM."), After(Question));
        Assert.Equal((3, "CM."), After(Question with { WasReminded = true }));
        Assert.Equal((0, "R"), After(null));
    }

    [Theory]
    [InlineData(false, 0.5, 0)]
    [InlineData(true, 0.5, 1)]
    public void APwmLedIsDimmedAndStaysDarkAfterAStop(bool isActiveLow, double red, double dark)
    {
        using var rig = new OutputRig(
            $"palette.neutral = \"#ff0000\"\n"
                + $"[pwm_led]\nred = \"pwmchip0/pwm0\"\nblue = \"pwmchip0/pwm1\"\nactive_low = {isActiveLow}"
        );
        rig.Feed(Feeling("calm"));
        rig.Pass(1000);
        Assert.Equal([red, dark], rig.Board.Pwm.Values.Select(channel => channel.DutyCycle));
        rig.Stop();
        Assert.Equal([dark, dark], rig.Board.Pwm.Values.Select(channel => channel.DutyCycle));
    }

    [Fact]
    public void APassiveBuzzerGetsASquareWave()
    {
        using var rig = new OutputRig("buzzer = { pwm = \"pwmchip2/pwm0\", frequency_hz = 2700 }");
        var channel = rig.Board.Pwm["pwmchip2/pwm0"];
        rig.Get<CalibrationEvents>().Report(Done(Trust.Unverified));
        Assert.Equal([0.5, 0, 0.5, 0], Runs.Of(rig.Watch(3000, () => channel.DutyCycle)).Select(run => run.Value));
        Assert.Equal(2700, channel.Frequency);
    }

    [Fact]
    public void ALampGetsOnlyTheNewestColourAtItsOwnPaceAndIsOtherwiseLeftAlone()
    {
        const string Topic = "zigbee2mqtt/Desk lamp/set";
        using var rig = new OutputRig($"[[lamp]]\ntype = \"zigbee2mqtt\"\ntopic = \"{Topic}\"\nbrightness = 1");
        rig.Get<MessageBus>().NoteConnectionAttempt(isConnected: true);
        rig.Feed(Nothing(Reason.NoHeadset), seconds: 5);
        Assert.Empty(rig.Sent(Topic));

        rig.Feed(Feeling("calm", 1, -1));
        rig.Feed(Feeling("sad", -1, 0));
        rig.Feed(Feeling("excited", 1, 1));
        rig.Pass(2990);
        Assert.Equal(["""{"state":"ON","brightness":195,"color":{"hex":"#2ec4a6"},"transition":1}"""], rig.Sent(Topic));
        rig.Pass(10);
        Assert.Equal(["""{"state":"ON","brightness":254,"color":{"hex":"#ffb400"},"transition":1}"""], rig.Sent(Topic));

        rig.Feed(Feeling("excited", 1, 0.74f));
        rig.Pass(10_000);
        Assert.Empty(rig.Sent(Topic));
        rig.Feed(Nothing(Reason.NoHeadset));
        rig.Stop();
        Assert.Equal(["""{"state":"OFF","transition":1}"""], rig.Sent(Topic));
    }

    [Fact]
    public void AWledLampGetsItsOwnFormat()
    {
        using var rig = new OutputRig("lamp = [{ type = \"wled\", topic = \"wled/desk\" }]\nlight.fade_s = 0.7");
        rig.Feed(Feeling("calm", 1, -1));
        rig.Stop();
        Assert.Equal(
            ["""{"on":true,"bri":128,"tt":7,"seg":{"col":[[46,196,166]],"fx":0}}""", """{"on":false,"tt":7}"""],
            rig.Sent("wled/desk/api")
        );
    }

    private static Action<OutputRig> Feeding(EmotionState state) => rig => rig.Feed(state);

    private static Action<OutputRig> RecordingWhile(EmotionState state) =>
        rig =>
        {
            var status = new RecordingStatus(RecordingPhase.Recording, RecordingStart.Command, Subject: null);
            rig.Get<RecordingFeed>().Show(status);
            rig.Feed(state);
        };

    private static Action<OutputRig> WithStick(string phase) =>
        rig =>
        {
            StickLightTests.Note(rig, "sda1.plugged", phase);
            _ = rig.Get<CopyWatch>().StartAsync(CancellationToken.None);
        };

    private static CalibrationProgress Done(Trust trust) =>
        new(CalibrationPhase.Done) { Report = new CalibrationReport("test", [], null, 0.5, null, trust, null, "") };

    private static Action<OutputRig> Reporting(CalibrationProgress progress) =>
        rig => rig.Get<CalibrationEvents>().Report(progress);
}
