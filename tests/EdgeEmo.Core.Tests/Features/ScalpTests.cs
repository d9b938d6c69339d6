using EdgeEmo.Core.Features;
using EdgeEmo.Core.Signal;
using EdgeEmo.Core.Tests.Methods.Published;

namespace EdgeEmo.Core.Tests.Features;

public sealed class ScalpTests
{
    private const string Clinical = "Fp1 Fp2 F3 F4 F7 F8 T3 T4 C3 C4 T5 T6 P3 P4 O1 O2 Fz Cz Pz";

    [Theory]
    [InlineData(Clinical, "Cz", "C3 C4 Fz Pz")]
    [InlineData("O1 O2", "O1", "O2")]
    [InlineData("AF3 T7 Pz T8 AF4", "Pz", "AF3 AF4 T7 T8")]
    [InlineData("O1 O2 P7 P8 T7 T8 FC5 FC6 F3 F4 F7 F8 AF3 AF4", "T8", "F8 FC6 P8")]
    public void NeighboursSurroundAnElectrodeOnAnyMontageInAnyOrder(string electrodes, string centre, string expected)
    {
        var montage = Eeg.MontageOf(electrodes);

        var neighbours = SurfaceLaplacian
            .NeighboursOf(montage, montage.IndexOf(centre))
            .Select(channel => montage.Names[channel]);

        Assert.Equal(expected.Split(' '), neighbours.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void TheLaplacianRemovesWhatAllChannelsShare()
    {
        var montage = Eeg.MontageOf(Clinical);
        var input = new EegWindow(montage);
        var output = new EegWindow(montage);
        input.Sample(5).Fill(40);
        input.Sample(5)[montage.IndexOf("Cz")] += 8;

        new SurfaceLaplacian(montage).Apply(input, output);

        Assert.Equal(8, output.Sample(5)[montage.IndexOf("Cz")], 1e-4);
        Assert.Equal(0, output.Sample(5)[montage.IndexOf("O1")], 1e-4);
    }

    [Theory]
    [InlineData("frontal", "Fp1 Fpz AF3 Fz F8")]
    [InlineData("central", "FC5 FCz C3 CP2")]
    [InlineData("temporal", "T3 FT8 TP10")]
    [InlineData("parietal", "T5 Pz P4")]
    [InlineData("occipital", "PO7 Oz O2 Iz")]
    public void EveryRowBelongsToALobe(string lobe, string electrodes) =>
        Assert.All(electrodes.Split(' '), name => Assert.Equal(lobe, Lobes.Of(Electrode.Named(name))));
}
