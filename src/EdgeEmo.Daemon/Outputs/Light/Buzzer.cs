using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>Sounds the notices, for a wearer whose eyes are closed. No scene makes a sound.</summary>
internal sealed class Buzzer(IOutput<bool> sound, TimeProvider clock) : TimedIndicator(clock)
{
    protected override bool CanTell(Pattern notice) => notice.Beeps is not null;

    protected override TimeSpan? Render(TimeSpan now)
    {
        var (isSounding, left) =
            now - NoticeBegan < Notice?.Beeps!.Length ? Notice!.Beeps!.At(now - NoticeBegan) : (false, null);
        sound.Show(isSounding);
        return left;
    }

    protected override void SwitchOff() => sound.Dispose();
}
