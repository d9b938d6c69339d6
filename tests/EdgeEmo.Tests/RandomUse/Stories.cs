using CsCheck;
using EdgeEmo.Tests.Contract;

namespace EdgeEmo.Tests.RandomUse;

/// <summary>Random sequences of steps. They use few names, so that requests get in each other's way.</summary>
internal static class Stories
{
    /// <summary>Once a profile has had this label, a rule names it. The daemon must start without it too.</summary>
    public const string OwnLabel = "flow";

    private static readonly string[] People = ["anna", "ben", "zoë"];

    /// <summary>Each is sent with every name in place of WHO. Repeats make a request likelier.</summary>
    private static readonly Ask[] Written =
    [
        new("calibrate"),
        new("calibrate"),
        new("calibrate", """{"append":true,"rounds":1}"""),
        new("calibrate", """{"profile":"WHO"}"""),
        new("calibrate", """{"profile":"WHO","append":true,"rounds":1,"rest_seconds":1}"""),
        new("calibrate", $$"""{"labels":["{{OwnLabel}}","sad"]}"""),
        new("calibrate", """{"seconds":3,"rounds":1}"""),
        new("checkin", """{"seconds":6,"rest_seconds":0}"""),
        new("checkin", """{"seconds":6,"rest_seconds":1}"""),
        new("recentre", """{"seconds":20}"""),
        new("label", """{"label":"happy","seconds":8}"""),
        new("label", """{"label":"happy","seconds":5}"""),
        new("label", """{"label":"bored","seconds":20}"""),
        new("label", """{"label":"clam","seconds":3}"""),
        new("label", """{"valence":7,"arousal":7,"seconds":6}"""),
        new("rate", """{"valence":2,"arousal":3}"""),
        new("rate", """{"valence":8,"arousal":5}"""),
        new("trials", """{"drop":"last"}"""),
        new("trials", """{"drop_label":"happy"}"""),
        new("wearer", """{"name":"WHO"}"""),
        new("wearer", """{"name":"WHO"}"""),
        new("wearer", """{"guest":true}"""),
        new("wearer", """{"rename":"WHO"}"""),
        new("wearer", """{"name":"anna","rename":"WHO"}"""),
        new("profile", """{"use":"WHO"}"""),
        new("profile", """{"use":"default"}"""),
        new("profile", """{"delete":"WHO"}"""),
        new("profile", """{"delete":"default"}"""),
        new("profile", """{"rollback":true}"""),
        new("pause"),
        new("cancel"),
        new("train"),
        new("discovery", """{"clear":true}"""),
        new("record", """{"subject":"WHO"}"""),
        new("record", """{"subject":"WHO"}"""),
        new("record", """{"on":false}"""),
        new("answer", """{"label":"calm"}"""),
        new("answer", """{"valence":4,"arousal":4}"""),
        new("settings", """{"set":{"lamp":[{"type":"wled","topic":"lamp2"}]}}"""),
        new("settings", """{"set":{"rule":[{"arousal":[-1,1],"for_s":1,"topic":"fan2"}]}}"""),
        new("settings", $$$"""{"set":{"rule":[{"emotion":"{{{OwnLabel}}}","topic":"sign"}],"lamp":[]}}"""),
        new("settings", """{"reset":["lamp","rule"]}"""),
        new("settings", """{"try":"lamp_1"}"""),
        new("settings", """{"try":"rule_1"}"""),
        new("clock", """{"time":"2027-01-01T00:00:00Z"}"""),
        new("recordings", """{"delete_all":true}"""),
    ];

    /// <summary>Every action of the contract is also sent with no fields, so a new one joins in by itself.</summary>
    private static readonly Ask[] All =
    [
        .. Written,
        .. ContractCatalog.AllActions.Select(action => new Ask(action.Name)),
    ];

    private static readonly Gen<Move> Request = OneOf(All);

    private static readonly Gen<Move> Time = Gen.OneOfConst<Move>(
        new Pass(Seconds: 1),
        new Pass(Seconds: 4),
        new Pass(Seconds: 9),
        new SitThrough(),
        new SitThrough()
    );

    private static readonly Gen<Move[]> Overlapping = Gen.Frequency(
        (20, Request),
        (8, Time),
        (1, Gen.Const<Move>(new Flood()))
    ).Array[2, 6];

    private static readonly Gen<Step> Usual = Gen.Frequency(
        (10, Request.Select(Time, (request, time) => new Step([request, time]))),
        (3, Request.Select(move => new Step([move]))),
        (7, Overlapping.Select(Gen.Bool, (moves, isBusy) => new Step(moves, isBusy))),
        (1, Gen.Const(new Step([new Restart(IsPowerCut: false)])))
    );

    /// <summary>Each trouble has an end, or most of a story would pass with no EEG.</summary>
    private static readonly Gen<(Move Begin, Move End)> Trouble = Gen.OneOfConst<(Move, Move)>(
        (new Ask("pause"), new Ask("resume")),
        (new SwitchHeadset(IsOn: false), new SwitchHeadset(IsOn: true)),
        (new Restart(IsPowerCut: true), new SwitchHeadset(IsOn: true)),
        (new SetBroker(BrokerState.Stalled), new SetBroker(BrokerState.Up)),
        (new SetBroker(BrokerState.Down), new SetBroker(BrokerState.Up))
    );

    /// <summary>What a wearer does on purpose, which chance alone would seldom bring about.</summary>
    private static readonly Gen<Step[]> Habit = Gen.Select(
        RequestOf("calibrate", "label", "recentre", "checkin"),
        Usual.Array[0, 1],
        RequestOf("rate", "train", "trials", "answer"),
        Step[] (first, between, last) => [new([new Pass(Seconds: 6), first]), .. between, new([new SitThrough(), last])]
    );

    private static readonly Gen<Step[]> Episode = Gen.Frequency(
        (4, Usual.Array[1]),
        (2, Habit),
        (1, Trouble.Array[1, 2].Select(Usual.Array[0, 2], During))
    );

    public static Gen<Step[]> OfLength(int fewestEpisodes, int mostEpisodes) =>
        Episode.Array[fewestEpisodes, mostEpisodes].Select(episodes => episodes.SelectMany(EndingItsPause).ToArray());

    public static string Print(Step[] story) => string.Concat(story.Select((step, index) => $"\n{index + 1}. {step}"));

    private static Gen<Move> OneOf(Ask[] asks) =>
        Gen.OneOfConst(asks)
            .Select(Gen.OneOfConst(People), Move (ask, name) => ask with { Json = ask.Json.Replace("WHO", name) });

    private static Gen<Move> RequestOf(params string[] actions) =>
        OneOf([.. All.Where(ask => actions.Contains(ask.Action))]);

    private static Step[] EndingItsPause(Step[] steps)
    {
        var requests = steps.SelectMany(step => step.Moves).OfType<Ask>();
        var endsPaused = requests.LastOrDefault(ask => ask.Action is "pause" or "resume")?.Action == "pause";
        return endsPaused ? [.. steps, new([new Ask("resume")])] : steps;
    }

    private static Step[] During((Move Begin, Move End)[] troubles, Step[] steps) =>
        [
            .. troubles.Select(trouble => new Step([trouble.Begin])),
            .. steps,
            .. troubles.Select(trouble => new Step([trouble.End])),
        ];
}
