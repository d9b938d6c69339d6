using System.Diagnostics.CodeAnalysis;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// A place of the 10-10 system, seen from above: Cz is the origin, X runs to the right ear, Y to the nose,
/// and the ring through Fpz, T7 and Oz has radius 1.
/// </summary>
public sealed record Electrode(string Name, double X, double Y)
{
    private static readonly Dictionary<string, Electrode> ByName = Build();

    /// <summary>Finds a name in any letter case. The old names T3 to T6 give T7, T8, P7 and P8.</summary>
    public static bool TryFind(string name, [NotNullWhen(true)] out Electrode? electrode) =>
        ByName.TryGetValue(name.Trim(), out electrode);

    public static Electrode Named(string name) =>
        TryFind(name, out var electrode)
            ? electrode
            : throw new InputException($"{Names.Quote(name)} is not a 10-10 electrode name such as AF3, Cz or O1.");

    public double DistanceTo(Electrode other) => double.Hypot(X - other.X, Y - other.Y);

    private static Dictionary<string, Electrode> Build()
    {
        var all = new Dictionary<string, Electrode>(StringComparer.OrdinalIgnoreCase);
        void Add(string name, double x, double y) => all[name] = new Electrode(name, x, y);
        void AddPair(string row, int leftNumber, double x, double y)
        {
            Add($"{row}{leftNumber}", -x, y);
            Add($"{row}{leftNumber + 1}", x, y);
        }

        // Front to back; a row is named differently over the temporal lobe.
        (string Inner, string Outer)[] rows =
        [
            ("Fp", "Fp"),
            ("AF", "AF"),
            ("F", "F"),
            ("FC", "FT"),
            ("C", "T"),
            ("CP", "TP"),
            ("P", "P"),
            ("PO", "PO"),
            ("O", "O"),
        ];
        for (var row = 0; row < rows.Length; row++)
        {
            var (inner, outer) = rows[row];
            var midlineY = 1 - (row / 4.0);
            var (ringX, ringY) = Math.SinCos((row + 1) * Math.PI / 10);
            Add($"{inner}z", 0, midlineY);
            if (inner is "Fp" or "O")
            {
                AddPair(inner, 1, ringX, ringY);
                continue;
            }

            for (var step = 1; step <= 4; step++)
            {
                AddPair(
                    step == 4 ? outer : inner,
                    (2 * step) - 1,
                    ringX * step / 4,
                    midlineY + ((ringY - midlineY) * step / 4)
                );
            }

            AddPair(outer, 9, 1.25 * ringX, 1.25 * ringY);
        }

        AddPair("O", 9, 1.25 * all["O2"].X, 1.25 * all["O2"].Y);
        Add("Iz", 0, -1.25);
        (all["T3"], all["T4"], all["T5"], all["T6"]) = (all["T7"], all["T8"], all["P7"], all["P8"]);
        return all;
    }
}
