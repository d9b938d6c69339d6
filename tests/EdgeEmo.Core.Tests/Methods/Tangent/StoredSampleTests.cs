using EdgeEmo.Core.Methods.Tangent;
using EdgeEmo.Core.Signal;

namespace EdgeEmo.Core.Tests.Methods.Tangent;

/// <summary>
/// A stored classifier means something only with the bands, layout and shrinkage that it was trained with. This pins
/// them all.
/// </summary>
public sealed class StoredSampleTests
{
    private const string Version1 = """
        AQAAAAIAAAACAAAAAQAAAEgR3j9M7RRAEVlQQDTlTUC+ITU/1EZ5P7ujuD8sLYA/1XrPP31mC0BxYiBA3koiQN9sKkCLJx1Av6z4QJfB1EGq
        D2g/5jqEPxZAakDEb0JBkMMdQOfpIEC+nPtAmjHZQQFEv76ncI++g9JdvhrKQb65TC0+LyQFPpGJBD6ZyZ49SXPNvpPrmb4nPZK+pb93vlHj
        Zb69XIS+bM2rvVfxwryTEa891WHfPaskIT1YMS88KPB4vjm2gL7dy6m9js6+vAAAgD8AAIA/MpodQjhRTEKcWptDqg15w8muFUF5VZJCRgfe
        Q/5eJ0NZkZbAH6wnQk/QBkNosobC7VJ7QggV9kGrfwbDgQA5RPWlFMF1sQpDGYHbQhLvtUJJ7nHCbA3zQlLc7UD+LGrEAgAAAB4AAAAeAAAA
        MgAAADojDCk2FB81NBInGxE6CCclIyH9FwoUCwoUHAUBEu/g2sHo6ubp9eXoysTc+N/V4ffn2uHt3t8EB9X49gIAAAAfJBs/W5bQPv7kZD+a
        DU4/3KW2P3qnfT9ajEc/0sYuP2gJgD+tyEI/JDxfP4nogj/60/4/BaoCQOPwUUAtCVJAR9LNPmDcvj7krzQ/cOIfPwqnYj964DE/FhW5P6i7
        az+EDGA/FdduP/w3VD8UQzw/0ngEQEroAkDBUFFAyixUQA==
        """;

    [Fact]
    public void AClassifierOfVersion1StillGivesItsScores()
    {
        var scorer = new TangentKnnMethod()
            .ReadClassifier(new BinaryReader(new MemoryStream(Convert.FromBase64String(Version1))))
            .CreateScorer();
        var wearer = new Wearer(new Montage(["O1", "O2"]), seed: 2);
        var scores = new float[2];
        var firstScores = wearer
            .Features(0, 5)
            .Concat(wearer.Features(1, 5))
            .Select(second =>
            {
                scorer.Score(second, 0, scores);
                return scores[0];
            })
            .ToArray();
        Assert.Equal(
            [0.35f, 0.74f, 0.22f, 0.62f, 0.59f, 0.50f, 0.36f, 0.53f, 0.22f, 0.24f],
            firstScores,
            (left, right) => Math.Abs(left - right) < 0.02f
        );
    }
}
