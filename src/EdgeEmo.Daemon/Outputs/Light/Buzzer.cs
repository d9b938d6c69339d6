using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>Sounds the notices, for a wearer whose eyes are closed. No scene makes a sound.</summary>
internal sealed class Buzzer(IOutput<bool> sound, TimeProvider clock) : TimedIndicator(clock)
{
    protected override bool CanTell(Pattern notice) => notice.Beeps is not null;

    protected override TimeSpan? Render(TimeSpan now)
    {
        var sinceNotice = now - NoticeBegan;
        if (Notice?.Beeps is not { } beeps || sinceNotice >= beeps.Length)
        {
            sound.Show(false);
            return null;
        }

        var (isSounding, left) = beeps.At(sinceNotice);
        sound.Show(isSounding);
        return left;
    }

    protected override void SwitchOff() => sound.Dispose();
}
