namespace EdgeEmo.Core.Signal;

internal enum SignalGrade
{
    Usable,

    /// <summary>Spoilt by something that passes, such as a movement or lost samples.</summary>
    Disturbed,

    /// <summary>Flat, unworn, noise or nothing at all.</summary>
    NoEeg,
}
