using EdgeEmo.Daemon.Config;

namespace EdgeEmo.Daemon.Settings;

/// <summary>Reads a whole configuration as the daemon does at its start, and throws if any of it is refused.</summary>
internal delegate CheckedSettings CheckConfig(ConfigTable config);

/// <summary>
/// The file, the flags, and as much of what the page has stored as goes with them. A stored value can become wrong, as
/// when config.toml is given its pin. It is then set aside and reported, and never keeps the daemon from starting.
/// </summary>
/// <param name="Written">config.toml and the flags alone.</param>
/// <param name="Used">The stored values that are in force.</param>
/// <param name="Damage">Why the stored settings could not be read at all.</param>
internal sealed record SettingsInForce(
    ConfigTable Written,
    CheckConfig Check,
    StoredSettings Used,
    IReadOnlyList<IgnoredValue> Ignored,
    string? Damage = null
)
{
    /// <summary>One line for <c>health</c> and <c>doctor</c>. Null when all that is stored is in force.</summary>
    public string? Problem => Damage ?? (Ignored.Count == 0 ? null : DescribeIgnored());

    public static SettingsInForce Load(ConfigTable written, string stateDir, CheckConfig check)
    {
        var (stored, damage) = new SettingsFile(stateDir).Read();
        return Of(written, check, stored) with { Damage = damage };
    }

    /// <summary>Where stored values clash, the earlier ones win.</summary>
    public static SettingsInForce Of(ConfigTable written, CheckConfig check, StoredSettings stored)
    {
        string? FaultOf(StoredSettings candidate)
        {
            try
            {
                check(candidate.Over(written));
                return null;
            }
            catch (Exception refusal)
            {
                return refusal.Message;
            }
        }

        var used = stored;
        while (used.Values.Count > 0 && FaultOf(used) is not null)
        {
            used = used with { Values = [.. used.Values.SkipLast(1)] };
        }

        // A table's keys may be valid only together, as a strip's type and length are.
        var ignored = new List<IgnoredValue>();
        foreach (var table in stored.Values.Skip(used.Values.Count).GroupBy(value => SettingKeys.TableOf(value.Key)))
        {
            if (FaultOf(used.With(table)) is null)
            {
                used = used.With(table);
                continue;
            }

            foreach (var value in table)
            {
                if (FaultOf(used.With([value])) is { } reason)
                {
                    ignored.Add(new IgnoredValue(value, reason));
                }
                else
                {
                    used = used.With([value]);
                }
            }
        }

        return new SettingsInForce(written, check, used, ignored);
    }

    /// <summary>A new copy of the whole configuration.</summary>
    public ConfigTable ToConfig() => Used.Over(Written);

    private string DescribeIgnored() =>
        $"These stored settings are not in use: {string.Join(", ", Ignored.Select(ignored => ignored.Value.Key))}. "
        + Ignored[0].Reason;
}

internal sealed record IgnoredValue(StoredValue Value, string Reason);
