using EdgeEmo.Core;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Health;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Profiles;
using Microsoft.Extensions.Hosting;

namespace EdgeEmo.Daemon.Wearers;

/// <summary>Finds out whether a profile could be saved, at the start and before each calibration.</summary>
internal sealed class ProfileFolder(DeviceSettings device, ProfileStore store, HealthTracker health) : IHostedService
{
    private const string Part = "state_dir";

    public static string PathOf(DeviceSettings device) => Path.Combine(device.StateDir, "profiles");

    public Task StartAsync(CancellationToken cancellationToken)
    {
        TryWriting();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Refuses a profile that could not be saved, so that no calibration is sat through in vain.</summary>
    public void CheckWritable(string name)
    {
        store.CheckWritable(name);
        var problem = TryWriting();
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    /// <summary>Writes a test file, and keeps <c>health</c> up to date. Gives the problem, if there is one.</summary>
    private string? TryWriting()
    {
        var folder = PathOf(device);
        try
        {
            Disk.Instance.CreateFolder(folder);
            var testPath = Path.Combine(folder, $".{Environment.ProcessId}.~test");
            using var testFile = File.Create(testPath, bufferSize: 0, FileOptions.DeleteOnClose);
            testFile.WriteByte(0);
            health.Clear(Part);
            return null;
        }
        catch (Exception failure) when (Disk.IsFailure(failure))
        {
            var problem =
                $"No calibration can be saved, because {folder} cannot be written ({failure.Message.TrimEnd('.')}). "
                + $"Free some space, give the folder to the user {Environment.UserName}, "
                + "or choose another with state_dir.";
            health.Report(Part, problem);
            return problem;
        }
    }
}
