using EdgeEmo.Core;

namespace EdgeEmo.Fuzz;

/// <summary>
/// One parser, with what the program does next with its result. Keep the product's code out of the constructor: once
/// instrumented, it can run only while an input is in hand.
/// </summary>
internal interface IFuzzTarget
{
    /// <summary>Small inputs for the fuzzer to start from.</summary>
    IEnumerable<byte[]> Seeds();

    /// <summary>Any exception but an <see cref="InputException"/> is a finding.</summary>
    void Parse(byte[] input);

    bool IsAccepted(byte[] input)
    {
        try
        {
            Parse(input);
            return true;
        }
        catch (InputException refusal) when (refusal.InnerException is not OutOfMemoryException)
        {
            Finding.Unless(!string.IsNullOrWhiteSpace(refusal.Message), "A refusal gives no reason.");
            return false;
        }
    }
}
