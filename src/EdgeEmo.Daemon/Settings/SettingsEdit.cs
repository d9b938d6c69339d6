using System.Text.Json;
using EdgeEmo.Core;
using EdgeEmo.Daemon.Contract;
using EdgeEmo.Daemon.Fields;
using EdgeEmo.Daemon.Mqtt;

namespace EdgeEmo.Daemon.Settings;

/// <summary>The <c>set</c> and <c>reset</c> of one request.</summary>
internal sealed class SettingsEdit(SettingsRequest request)
{
    private readonly string[] _reset = [.. (request.Reset ?? []).Select(SettingKeys.Spelling)];

    private readonly StoredValue[] _set =
    [
        .. (request.Set ?? new Dictionary<string, RawJson>())
            .Select(entry => new StoredValue(SettingKeys.Check(entry.Key), JsonElement.Parse(entry.Value.Utf8)))
            .DistinctBy(value => value.Key),
    ];

    public bool IsEmpty => _reset.Length + _set.Length == 0;

    /// <summary>The keys alone, which are fit for a log.</summary>
    public string Keys => string.Join(", ", _set.Select(value => value.Key).Concat(_reset));

    /// <summary>The settings as this edit leaves them, or a refusal at the field that is to blame.</summary>
    public SettingsInForce ApplyTo(SettingsInForce now)
    {
        try
        {
            // A key that was set aside may be one that this release does not know.
            foreach (var key in _reset.Except(now.Ignored.Select(ignored => ignored.Value.Key)))
            {
                SettingKeys.CheckKeyOrTable(key);
            }

            RefuseWhatFlagsDecide(now);
            var used = WithPasswordBound(now.Used.Without(Touches).With(_set.Where(value => Matters(value, now))), now);
            now.Check(used.Over(now.Written));

            // What was set aside stays stored, and this edit may have made room for it.
            var waiting = now.Ignored.Select(ignored => ignored.Value).Where(value => !Touches(value.Key));
            return SettingsInForce.Of(now.Written, now.Check, used.With(waiting));
        }
        catch (InputException refusal) when (refusal.InnerException is FieldFault fault)
        {
            var blamesOther = !Touches(fault.Field) && fault.Alternative is { } other && IsInEditedTable(other.Field);
            throw (blamesOther ? fault.Alternative! : fault).ToRefusal();
        }
    }

    /// <summary>Unsetting what the file does not set needs no entry. A password may come from elsewhere.</summary>
    private static bool Matters(StoredValue value, SettingsInForce now)
    {
        var (table, name) = SettingKeys.Locate(now.Written.Copy(), value.Key);
        return value.Json.ValueKind != JsonValueKind.Null || table.Has(name) || value.Key == SettingKeys.Password;
    }

    private static string BrokerOf(StoredSettings stored, SettingsInForce now) =>
        MqttSettings.BrokerOf(stored.Over(now.Written).Table("mqtt"));

    private bool Touches(string field) =>
        _reset.Concat(_set.Select(value => value.Key)).Any(key => SettingKeys.IsWithin(field, key));

    private bool IsInEditedTable(string field) =>
        _reset
            .Concat(_set.Select(value => value.Key))
            .Any(key => SettingKeys.IsWithin(field, SettingKeys.TableOf(key)));

    private void RefuseWhatFlagsDecide(SettingsInForce now)
    {
        var written = now.Written.Copy();
        foreach (var value in _set)
        {
            var (table, name) = SettingKeys.Locate(written, value.Key);
            if (table.Peek(name) is { Source: SettingSource.Flag } flag)
            {
                throw table.Error(name, $"is set by {flag.Origin}, which wins over the page.");
            }
        }
    }

    /// <summary>A new password belongs to the broker that it is set for, and a new broker drops the old one.</summary>
    private StoredSettings WithPasswordBound(StoredSettings next, SettingsInForce now)
    {
        var broker = BrokerOf(next, now);
        if (_set.Any(value => value.Key == SettingKeys.Password))
        {
            return next with { PasswordBroker = broker };
        }

        return broker == BrokerOf(now.Used, now) ? next : next.Without(key => key == SettingKeys.Password);
    }
}
