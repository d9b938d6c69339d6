using EdgeEmo.Core.Sources;
using EdgeEmo.Storage.Recordings.Reading.Edf;

namespace EdgeEmo.Storage.Tests.Recordings.Reading;

public sealed class ScaledSamplesTests
{
    [Fact]
    public void AnyLengthAndStrideGiveTheScalesOwnValuesAndLeaveTheRestAlone()
    {
        var random = new Random(1);
        for (var length = 0; length < 40; length++)
        {
            var scale = new ChannelScale(-5000 * random.NextDouble(), random.Next(9000), -random.Next(32769), 32767);
            var stride = random.Next(1, 5);
            var stored = new short[length];
            var expected = new float[length * stride];
            for (var i = 0; i < length; i++)
            {
                stored[i] = (short)random.Next();
                expected[i * stride] = scale.ToMicrovolts(stored[i]);
            }

            var decoded = new float[expected.Length];
            ScaledSamples.Decode(stored, scale, decoded, stride);

            Assert.Equal(expected, decoded);
        }
    }
}
