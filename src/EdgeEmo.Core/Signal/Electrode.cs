using System.Diagnostics.CodeAnalysis;

namespace EdgeEmo.Core.Signal;

/// <summary>
/// A place of the 10-10 system, seen from above: Cz is the origin, X runs to the right ear, Y to the nose,
/// and the ring through Fpz, T7 and Oz has radius 1.
/// </summary>
/// <param name="Name">As the 10-10 system spells it, such as <c>AF3</c> or <c>Cz</c>.</param>
/// <param name="X">Negative on the left of the head.</param>
/// <param name="Y">Negative at the back of the head.</param>
public sealed record Electrode(string Name, double X, double Y)
{
    /// <summary>From the midline to the ring, a row has this many electrodes to either side.</summary>
    private const int StepsToRing = 4;

    /// <summary>The radius of the electrodes below the ring, which are numbered 9 and 10.</summary>
    private const double OuterRadius = 1.25;

    private static readonly Dictionary<string, Electrode> ByName = Build();

    /// <summary>Finds a name in any letter case. The old names T3 to T6 give T7, T8, P7 and P8.</summary>
    public static bool TryFind(string name, [NotNullWhen(true)] out Electrode? electrode) =>
        ByName.TryGetValue(name.Trim(), out electrode);

    /// <summary>Like <see cref="TryFind"/>, but an unknown name is an <see cref="InputException"/>.</summary>
    public static Electrode Named(string name)
    {
        if (!TryFind(name, out var electrode))
        {
            throw new InputException($"{Names.Quote(name)} is not a 10-10 electrode name such as AF3, Cz or O1.");
        }

        return electrode;
    }

    /// <summary>The straight distance on the flat map, on which Cz lies 1 from T7.</summary>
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

            for (var step = 1; step <= StepsToRing; step++)
            {
                var x = ringX * step / StepsToRing;
                var y = midlineY + ((ringY - midlineY) * step / StepsToRing);
                AddPair(step == StepsToRing ? outer : inner, (2 * step) - 1, x, y);
            }

            AddPair(outer, 9, OuterRadius * ringX, OuterRadius * ringY);
        }

        AddPair("O", 9, OuterRadius * all["O2"].X, OuterRadius * all["O2"].Y);
        Add("Iz", 0, -OuterRadius);
        all["T3"] = all["T7"];
        all["T4"] = all["T8"];
        all["T5"] = all["P7"];
        all["T6"] = all["P8"];
        return all;
    }
}
