namespace EdgeEmo.Daemon.Contract;

/// <summary>The names of all <see cref="Actions"/>, for where there is no daemon to ask.</summary>
internal static class ActionNames
{
    public static IEnumerable<string> All =>
        typeof(Actions).GetProperties().Select(property => ((INamedAction)property.GetValue(null)!).Name);
}
