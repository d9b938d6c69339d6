using EdgeEmo.Core.Emotions;

namespace EdgeEmo.Core.Evaluation;

/// <summary>
/// What holding out a calibration's rounds showed. The figures are null where too little could be held out.
/// </summary>
internal sealed record HeldOutEvidence(TrialDesign Design, Confusion? Confusion, double? PValue)
{
    public Trust Trust => PValue <= Verdict.SignificanceLevel ? Trust.Verified : Trust.Unverified;
}
