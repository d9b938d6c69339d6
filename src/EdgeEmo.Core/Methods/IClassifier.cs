namespace EdgeEmo.Core.Methods;

/// <summary>What was learnt. Immutable, so one can be swapped in while the engine runs.</summary>
public interface IClassifier
{
    /// <summary>A scorer for one stream or trial. A classifier that needs no scratch space may return itself.</summary>
    IScorer CreateScorer();

    /// <summary>Writes all that <see cref="IMethod.ReadClassifier"/> needs to make this classifier again.</summary>
    void Write(BinaryWriter writer);
}
