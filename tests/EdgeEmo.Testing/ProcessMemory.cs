namespace EdgeEmo.Testing;

/// <summary>The resident memory of a process, as Linux counts it.</summary>
/// <param name="AnonymousMib">Its own, which only swap can take from it.</param>
/// <param name="FileMib">Pages of the program and its libraries, which the kernel can read again.</param>
public sealed record ProcessMemory(double ResidentMib, double AnonymousMib, double FileMib, double PeakMib)
{
    public static ProcessMemory Of(int processId)
    {
        var status = File.ReadLines($"/proc/{processId}/status")
            .Select(line => line.Split(':', 2))
            .ToDictionary(parts => parts[0], parts => parts[1]);
        double Mib(string key) => long.Parse(status[key].Replace("kB", "")) / 1024.0;
        return new ProcessMemory(Mib("VmRSS"), Mib("RssAnon"), Mib("RssFile"), Mib("VmHWM"));
    }

    public override string ToString() =>
        $"{ResidentMib:0.0} MiB ({AnonymousMib:0.0} anonymous, {FileMib:0.0} file-backed)";
}
