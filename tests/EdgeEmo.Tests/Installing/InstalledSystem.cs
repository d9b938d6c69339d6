using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Mqtt;
using EdgeEmo.Daemon.Web;
using EdgeEmo.Installing;

namespace EdgeEmo.Tests.Installing;

/// <summary>A folder laid out as a Pi with the package installed.</summary>
internal sealed class InstalledSystem : IDisposable
{
    private readonly TempFolder _root = new();

    public InstalledSystem()
    {
        foreach (var folder in (string[])["etc/edgeemo", "etc/avahi/services", "boot/firmware"])
        {
            Directory.CreateDirectory(_root.File(folder));
        }

        File.Copy(Path.Combine(Prerequisite.RepositoryRoot, "config.toml"), ConfigPath);
    }

    public Machine Machine => new(_root.Path);

    public string ConfigPath => _root.File("etc/edgeemo/config.toml");

    public string CardPath => _root.File("boot/firmware/edgeemo.toml");

    public ConfigTable Config => ConfigFile.Load(ConfigPath);

    public WebSettings Page => WebSettings.Read(Config.Table("web"))!;

    public MqttSettings Broker => MqttSettings.Read(Config.Table("mqtt"));

    /// <summary>All that has been stored beside config.toml.</summary>
    public string[] Stored =>
        [.. DropIns.NamesBeside(ConfigPath).Select(name => Path.Combine(DropIns.FolderOf(ConfigPath), name))];

    public CardOutcome TakeIn(string? text = null)
    {
        if (text is not null)
        {
            File.WriteAllText(CardPath, text);
        }

        return new CardIntake(CardFile.Find(Machine)!, Machine).Run();
    }

    public Task<ProcessResult> RunAsync(params string[] arguments) =>
        EdgeEmoProgram.RunAsync([.. arguments, "--root", _root.Path]);

    public void Dispose() => _root.Dispose();
}
