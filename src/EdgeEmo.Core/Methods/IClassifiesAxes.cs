namespace EdgeEmo.Core.Methods;

/// <summary>
/// A method whose paper decides valence and arousal each on its own. Given <see cref="TrainingSet.Cells"/>, it can name
/// every pair of the levels that were rated, including one that no trial had.
/// </summary>
internal interface IClassifiesAxes : IMethod;
