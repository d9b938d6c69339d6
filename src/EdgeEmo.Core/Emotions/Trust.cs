namespace EdgeEmo.Core.Emotions;

/// <summary>How far a model's answers have been checked.</summary>
public enum Trust
{
    /// <summary>Nothing was learnt from this wearer.</summary>
    Uncalibrated,

    /// <summary>Trained, but its answers on held-out trials could be luck, or too little could be held out.</summary>
    Unverified,

    /// <summary>Its answers on held-out trials beat shuffled labels, with a p-value of at most 0.05.</summary>
    Verified,
}
