using System.Text.RegularExpressions;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Hosting;

namespace EdgeEmo.Fuzz.Targets;

/// <summary>The configuration, as every module checks it. No daemon is started, so nothing is connected to.</summary>
internal sealed partial class ConfigTarget : IFuzzTarget
{
    /// <summary>Each section of the repository's own file, as it is and with its examples switched on.</summary>
    public IEnumerable<byte[]> Seeds()
    {
        var shipped = File.ReadAllText("config.toml");
        string[] texts = [shipped, ExampleMark().Replace(shipped, "")];
        return texts.SelectMany(text => SectionStart().Split(Comment().Replace(text, ""))).Distinct().Select(Inputs.Of);
    }

    public void Parse(byte[] input)
    {
        var config = ConfigFile.Load(Inputs.Store("config.toml", input));
        config.Override("state_dir", Inputs.Folder, "the fuzzer");
        DaemonHost.Configure(config);
    }

    [GeneratedRegex(@"^# (?=\w+ = |\[)", RegexOptions.Multiline)]
    private static partial Regex ExampleMark();

    [GeneratedRegex(@"^#.*\n", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"\n(?=\[)")]
    private static partial Regex SectionStart();
}
