using System.Net;
using EdgeEmo.Cli;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Web;

namespace EdgeEmo.Installing;

/// <summary>
/// Changes to the installed service's <see cref="DropIns"/>. They are checked as the daemon would read them before any
/// is stored.
/// </summary>
internal sealed class SettingsDraft(Machine machine)
{
    private const string PageFile = "10-page.toml";
    private const string HotspotFile = "10-hotspot.toml";
    private const string CardFile = "20-card.toml";
    private const string HotspotPassword = "hotspot.password";

    private readonly string _configPath = machine.PathOf(ConfigFlags.InstalledConfig);
    private readonly SortedDictionary<string, Change> _changes = new(StringComparer.Ordinal);

    public WebSettings? Page => WebSettings.Read(Load().Table("web"));

    public HotspotSettings Hotspot => HotspotSettings.Read(Load());

    public StickKey? StickKey => CopySettings.Read(Load()).Key;

    public bool IsPageOpen => Page is { } page && !IPAddress.IsLoopback(page.Listen.Address);

    public void OpenPage()
    {
        var port = (Page?.Listen ?? WebSettings.DefaultListen).Port;
        Set(PageFile, $"web.listen = \"0.0.0.0:{port}\"");
    }

    public void EnableHotspot() => Set(HotspotFile, "hotspot.enabled = true");

    public void Close() => _changes[PageFile] = _changes[HotspotFile] = new Change(Text: null, Origin: "");

    public void SetPassphrase(Passphrase passphrase) => SetSecret("web.passphrase", passphrase.Stored);

    public void SetBrokerPassword(string password) => SetSecret("mqtt.password", password);

    public void SetHotspotPassword(string password) => SetSecret(HotspotPassword, password);

    /// <summary>Null forgets it.</summary>
    public void SetStickKey(string? key) => SetSecret("copies.stick_key", key);

    /// <param name="origin">The file on the card, which is what messages should name.</param>
    public void SetCard(string text, string origin) => _changes[CardFile] = new Change(text, origin);

    /// <summary>The settings as they would be.</summary>
    public ConfigTable Load()
    {
        var config = ConfigFile.LoadAlone(_configPath);
        foreach (var name in DropIns.NamesBeside(_configPath).Union(_changes.Keys).Order(StringComparer.Ordinal))
        {
            if (!_changes.TryGetValue(name, out var change))
            {
                config.Overlay(ConfigFile.LoadAlone(PathOf(name)));
            }
            else if (change.Text is not null)
            {
                // What root finds at a path says nothing of what the service's user will.
                config.Overlay(ConfigFile.Parse(change.Text, change.Origin, mayNamePaths: false));
            }
        }

        return config;
    }

    /// <summary>False where everything was so already.</summary>
    public bool Store()
    {
        DaemonHost.Configure(Load());
        var group = machine.ReadAccounts("/etc/group").FirstOrDefault(fields => fields is ["edgeemo", _, _, ..]);
        uint? groupId = group is null ? null : uint.Parse(group[2]);
        var hasChanged = false;

        // The secrets come first, so that a power cut leaves no setting without its password.
        foreach (var (name, change) in _changes.Reverse())
        {
            hasChanged |= SystemFile.Put(PathOf(name), change.Text, ModeOf(name), groupId);
        }

        return hasChanged;
    }

    private static UnixFileMode ModeOf(string name)
    {
        if (name == SecretFile(HotspotPassword))
        {
            return SystemFile.ForRoot;
        }

        return name.EndsWith(DropIns.SecretEnding, StringComparison.Ordinal) ? SystemFile.ForGroup : SystemFile.ForAll;
    }

    private static string SecretFile(string key) => $"30-{key}{DropIns.SecretEnding}";

    private static string Escaped(char letter) =>
        letter is '"' or '\\' or '\u00A0' || char.IsControl(letter) ? $"\\u{(int)letter:x4}" : $"{letter}";

    private void SetSecret(string key, string? secret)
    {
        if (secret is null)
        {
            _changes[SecretFile(key)] = new Change(Text: null, Origin: "");
        }
        else
        {
            Set(SecretFile(key), $"{key} = \"{string.Concat(secret.Select(Escaped))}\"");
        }
    }

    private void Set(string name, string line) =>
        _changes[name] = new Change($"# Written by edgeemo. It goes over config.toml.\n{line}\n", PathOf(name));

    private string PathOf(string name) => Path.Combine(DropIns.FolderOf(_configPath), name);

    /// <param name="Text">Null deletes the file.</param>
    private sealed record Change(string? Text, string Origin);
}
