using EdgeEmo.Daemon.Contract;

namespace EdgeEmo.Daemon.Config;

/// <param name="Content">A string, double, bool, <see cref="ConfigTable"/>, or a list of those.</param>
/// <param name="Origin">Where the user wrote it: a file and line, the page, or a flag.</param>
/// <param name="Folder">What a relative path in it starts from. Null where it may name no path.</param>
internal sealed record ConfigValue(
    object Content,
    string Origin,
    string? Folder = ".",
    SettingSource Source = SettingSource.File
);
