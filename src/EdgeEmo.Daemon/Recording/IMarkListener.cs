namespace EdgeEmo.Daemon.Recording;

/// <summary>Passes the markers of <c>mark</c> on to another program's recording.</summary>
internal interface IMarkListener
{
    /// <summary>It must not wait. False if nobody got the marker.</summary>
    bool Hear(string text);
}
