using EdgeEmo.Fuzz;
using EdgeEmo.Fuzz.Targets;
using SharpFuzz;

// run.sh drives this program, and docs/development.md says how to use the two.
Dictionary<string, Func<IFuzzTarget>> targets = new()
{
    ["capture"] = () => new CaptureTarget(),
    ["edf"] = () => new EdfTarget(),
    ["xdf"] = () => new XdfTarget(),
    ["table"] = () => new TableTarget(),
    ["trials"] = () => new TrialsTarget(),
    ["profile"] = () => new ProfileTarget(),
    ["model"] = () => new ModelTarget(),
    ["replay"] = () => new ReplayTarget(),
    ["request"] = () => new RequestTarget(),
    ["config"] = () => new ConfigTarget(),
    ["settings"] = () => new SettingsTarget(),
    ["card"] = () => new CardTarget(),
    ["lsl"] = () => new LslTarget(),
    ["lsl-request"] = () => new LslRequestTarget(),
    ["osc"] = () => new OscPacketTarget(),
};

switch (args)
{
    case ["list"]:
        Console.WriteLine(string.Join('\n', targets.Keys));
        return 0;
    case ["instrument", .. var libraries]:
        Array.ForEach(libraries, Instrument);
        return 0;
    case ["seed", var name, var folder] when targets.ContainsKey(name):
        WriteSeeds(targets[name](), folder);
        return 0;
    case ["fuzz", var name] when targets.ContainsKey(name):
        Fuzz(targets[name]());
        return 0;
    case ["try", var name, .. var files] when targets.ContainsKey(name):
        return Try(targets[name](), files);
    default:
        Console.Error.WriteLine(
            "Use: list | instrument DLL... | seed TARGET FOLDER | fuzz TARGET | try TARGET FILE...\n"
                + $"The targets are {string.Join(", ", targets.Keys)}."
        );
        return 2;
}

static void Instrument(string library) => Fuzzer.Instrument(library, _ => true, Options.Value);

static void WriteSeeds(IFuzzTarget target, string folder)
{
    Directory.CreateDirectory(folder);
    foreach (var (index, seed) in target.Seeds().Index())
    {
        File.WriteAllBytes(Path.Combine(folder, $"{index}"), seed);
    }
}

static void Fuzz(IFuzzTarget target) =>
    Fuzzer.OutOfProcess.Run(stream =>
    {
        using var input = new MemoryStream();
        stream.CopyTo(input);
        target.IsAccepted(input.ToArray());
    });

static int Try(IFuzzTarget target, string[] files)
{
    var status = 0;
    foreach (var file in files)
    {
        try
        {
            Console.WriteLine($"{file}: {(target.IsAccepted(File.ReadAllBytes(file)) ? "read" : "refused")}");
        }
        catch (Exception finding)
        {
            Console.WriteLine($"{file}: {finding}");
            status = 1;
        }
    }

    return status;
}
