using System.Net;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Copies;
using EdgeEmo.Daemon.Hosting;
using EdgeEmo.Daemon.Web;
using EdgeEmo.Storage.Files;

namespace EdgeEmo.Installing;

/// <param name="Text">For the card's owner.</param>
/// <param name="Problem">What the page should show until the next start, if anything.</param>
internal sealed record CardOutcome(string Text, string? Problem);

/// <summary>Takes in the card's file whole, or changes nothing and says why.</summary>
internal sealed class CardIntake(CardFile card, Machine machine)
{
    /// <summary>The service has no right to a lower one.</summary>
    private const int LowestPort = 1024;

    private readonly SettingsDraft _draft = new(machine);
    private readonly List<string> _warnings = [];

    public CardOutcome Run()
    {
        string written;
        string cleaned;
        try
        {
            written = card.Read(_warnings.Add);
            cleaned = CardText.WithoutSecrets(written);
            Draft(written, cleaned);
            _draft.Store();
        }
        catch (Exception failure) when (failure is InputException || Disk.IsFailure(failure))
        {
            var problem =
                $"The card's {Path.GetFileName(card.Path)} was not taken in, and the earlier settings hold. "
                + failure.Message;
            return new CardOutcome(
                $"{problem}\n\nThe file is as you left it, with any passwords. Correct it, and restart the device.\n",
                problem
            );
        }

        var leftover = cleaned == written ? null : TryRewrite(cleaned);
        string?[] lines = ["The card's settings are in use.", leftover, .. _warnings, .. Directions()];
        return new CardOutcome(string.Join('\n', lines.OfType<string>()) + "\n", leftover);
    }

    private static string? Secret(ConfigTable config, string table, string key) => config.Table(table).Secret(key);

    private static Passphrase? PassphraseIn(ConfigTable config)
    {
        // Above every heading is where a file of one line has it.
        var table = config.Has("passphrase") ? config : config.Table("web");
        if (table == config && config.Table("web").Has("passphrase"))
        {
            throw config.Error("passphrase", "is set under [web] too. Remove one.");
        }

        return table.Parsed("passphrase", words => Passphrase.Of(words));
    }

    private static string? BrokerPasswordIn(ConfigTable config)
    {
        var mqtt = config.Table("mqtt");
        var login = Uri.TryCreate(mqtt.Text("broker"), UriKind.Absolute, out var url) ? url.UserInfo : "";
        return login.Split(':', 2) is [_, { Length: > 0 } password]
            ? Uri.UnescapeDataString(password)
            : mqtt.Secret("password");
    }

    private static void CheckListening(ConfigTable table)
    {
        if ("off".Equals(table.Text("listen"), StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        // Any other address may be gone at the next start, and a broker that cannot listen stops the daemon.
        if (table.Endpoint("listen") is { } listen)
        {
            var isAlwaysThere = listen.Address.Equals(IPAddress.Loopback) || PageLink.IsEverywhere(listen.Address);
            if (!isAlwaysThere || listen.Port < LowestPort)
            {
                throw table.Error("listen", $"must be 0.0.0.0 or 127.0.0.1 here, with a port from {LowestPort} up.");
            }
        }
    }

    private void Draft(string written, string cleaned)
    {
        var config = Parse(written);
        var passphrase = PassphraseIn(config);
        if (passphrase is not null)
        {
            _draft.SetPassphrase(passphrase);
        }

        if (BrokerPasswordIn(config) is { } brokerPassword)
        {
            _draft.SetBrokerPassword(brokerPassword);
        }

        if (HotspotSettings.Read(config).Password is { } hotspotPassword)
        {
            _draft.SetHotspotPassword(hotspotPassword);
        }

        if (CopySettings.Read(config).Key is { } stickKey)
        {
            _draft.SetStickKey(stickKey.Text);
        }

        CheckListening(config.Table("web"));
        CheckListening(config.Table("mqtt"));
        _draft.SetCard(cleaned, card.Path);

        // A passphrase is of no use on loopback, so it opens the page, unless the card says where that listens.
        if (passphrase is not null && !config.Table("web").Has("listen") && !_draft.IsPageOpen)
        {
            _draft.OpenPage();
        }

        CheckOpenBroker(config.Table("mqtt"));
        CheckEveryKey(Parse(written));
        CheckSecretsAreGone(Parse(cleaned));
        CheckHotspot(config.Table("hotspot"));
    }

    private ConfigTable Parse(string text) => ConfigFile.Parse(text, card.Path, mayNamePaths: false);

    // With its secrets, since one under the wrong heading would otherwise be removed and lost.
    private void CheckEveryKey(ConfigTable written)
    {
        written.Overlay(_draft.Load());
        written.Find("passphrase");
        DaemonHost.Configure(written);
    }

    private void CheckSecretsAreGone(ConfigTable cleaned)
    {
        if (
            (
                Secret(cleaned, "web", "passphrase")
                ?? Secret(cleaned, "hotspot", "password")
                ?? Secret(cleaned, "copies", "stick_key")
                ?? BrokerPasswordIn(cleaned)
            )
            is not null
        )
        {
            throw new InputException(
                $"{card.Path}: a password cannot be removed from it. Give each a line of its own: password = \"...\"."
            );
        }
    }

    // A credential's file does not count, since only systemd knows whether the daemon is given it.
    private void CheckOpenBroker(ConfigTable table)
    {
        var merged = _draft.Load().Table("mqtt");
        var hasPassword = merged.Secret("password") is not null || merged.Text("password_file") is not null;
        if (table.Endpoint("listen") is { } listen && !IPAddress.IsLoopback(listen.Address) && !hasPassword)
        {
            throw table.Error("listen", "opens the broker to the network. Add a line below it: password = \"...\".");
        }
    }

    private void CheckHotspot(ConfigTable table)
    {
        if (table.Flag("enabled") != true)
        {
            return;
        }

        if (_draft.Hotspot.Password is null)
        {
            throw table.Error("enabled", "needs a password of your own. Add a line below it: password = \"...\".");
        }

        if (_draft.Page is not { Passphrase: not null } page || !PageLink.IsEverywhere(page.Listen.Address))
        {
            throw table.Error(
                "enabled",
                "needs a page that a phone can open. Make passphrase = \"...\" the first line, and set no web.listen."
            );
        }
    }

    private string? TryRewrite(string cleaned)
    {
        try
        {
            card.Rewrite(cleaned);
            return null;
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            return $"The passwords could not be removed from {card.Path}, so remove them yourself. {failure.Message}";
        }
    }

    private IEnumerable<string> Directions()
    {
        if (!_draft.IsPageOpen)
        {
            yield return "No phone can open the page. To change that, make passphrase = \"...\" the file's first line.";
            yield break;
        }

        var page = _draft.Page!;
        var key = page.Passphrase is null ? "needs the link that 'sudo edgeemo page' shows" : "asks for the passphrase";
        yield return $"The page is at http://{PageLink.LocalName}:{page.Listen.Port}/ and {key}.";
        if (_draft.Hotspot is { IsEnabled: true } hotspot)
        {
            yield return $"With no known Wi-Fi in reach, join \"{hotspot.Name}\" "
                + $"and open http://{HotspotSettings.Address}:{page.Listen.Port}/";
        }
    }
}
