namespace EdgeEmo.Core.Methods;

/// <summary>Something that a wearer does during a trial to bring a state about, instead of recalling it.</summary>
public enum EvokingTask
{
    /// <summary>Slow, paced breathing.</summary>
    Breathing,

    /// <summary>Judging whether a colour's name is shown in that colour.</summary>
    Stroop,

    /// <summary>Judging sums against a clock.</summary>
    Arithmetic,
}
