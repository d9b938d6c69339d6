using EdgeEmo.Daemon.Config;
using EdgeEmo.Storage.Files;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EdgeEmo.Daemon.Hosting;

/// <summary>Every topic depends on the device id, so the default one never changes without a word.</summary>
internal sealed class DeviceIdKeeper(DeviceSettings device, ILogger<DeviceIdKeeper> log) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        var note = DeviceIdNote.Read(device.StateDir);
        if (note?.LastId != device.Id)
        {
            WarnOfChange(note);
            Store(new DeviceIdNote(device.Id, note?.FirstPath ?? device.StateDir));
        }

        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void WarnOfChange(DeviceIdNote? note)
    {
        var usualDir = DeviceSettings.DefaultStateDir();
        if (note is not null)
        {
            log.LogWarning(
                "The device id is now '{Id}', because the host name or the board has changed. "
                    + "To keep the earlier topics, set device = \"{EarlierId}\" in config.toml.",
                device.Id,
                note.LastId
            );
        }
        else if (device.StateDir != usualDir)
        {
            log.LogWarning(
                "The device id '{Id}', and so every topic, belongs to the state folder {StateDir}. If you have just "
                    + "changed state_dir, copy the file {File} from the earlier folder, or set device in config.toml. "
                    + "With {UsualDir} the id is '{UsualId}'.",
                device.Id,
                device.StateDir,
                DeviceIdNote.FileName,
                usualDir,
                DeviceSettings.Read(new ConfigTable()).Id
            );
        }
    }

    private void Store(DeviceIdNote note)
    {
        try
        {
            note.Write(device.StateDir);
        }
        catch (Exception unwritable) when (Disk.IsFailure(unwritable))
        {
            log.LogWarning("Moving the state folder will change the device id: {Cause}", unwritable.Message);
        }
    }
}
