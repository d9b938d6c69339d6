namespace EdgeEmo.Daemon.Outputs.Light;

/// <summary>Opens an indicator whose settings have been read. No hardware is touched before this is called.</summary>
internal delegate IIndicator OpenIndicator(OutputContext context);

/// <summary>A light, lamp or buzzer. Disposing switches it off. Any thread may call it.</summary>
internal interface IIndicator : IDisposable
{
    void Show(in Scene scene);

    /// <summary>Plays once, over the scene.</summary>
    void Announce(Pattern notice);
}
