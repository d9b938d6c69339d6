namespace EdgeEmo.Fuzz;

internal static class Finding
{
    public static void Unless(bool isSound, string fault)
    {
        if (!isSound)
        {
            throw new InvalidOperationException(fault);
        }
    }
}
