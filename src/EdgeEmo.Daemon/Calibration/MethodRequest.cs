using EdgeEmo.Core.Methods;
using EdgeEmo.Daemon.Config;
using EdgeEmo.Daemon.Messaging;

namespace EdgeEmo.Daemon.Calibration;

/// <summary>The fields with which <c>calibrate</c> and <c>train</c> choose a method.</summary>
internal static class MethodRequest
{
    public static IReadOnlyList<string> Fields { get; } =
    ["method", "electrodes", "bands", "ica", "levels", "neighbours", "variants"];

    public static MethodOptions Apply(Request request, MethodOptions options)
    {
        options = request.Text("method") is { } name ? SwitchTo(MethodSettings.CheckName(name), options) : options;
        return options with
        {
            Electrodes = request.Has("electrodes")
                ? MethodSettings.CheckElectrodes(request.Texts("electrodes"))
                : options.Electrodes,
            Bands = request.Has("bands") ? MethodSettings.CheckBands(request.Texts("bands")) : options.Bands,
            Variants = request.Has("variants")
                ? MethodSettings.CheckVariants(request.Texts("variants"))
                : options.Variants,
            Ica = request.Flag("ica") ?? options.Ica,
            Levels = request.Integer("levels", 2, 3) ?? options.Levels,
            Neighbours = request.Integer("neighbours", 1, MethodSettings.MaxNeighbours) ?? options.Neighbours,
        };
    }

    /// <summary>Only the choices that mean the same for every method carry over to another.</summary>
    public static MethodOptions SwitchTo(string method, MethodOptions options) =>
        method == options.Method
            ? options
            : new MethodOptions(method) { Electrodes = options.Electrodes, Levels = options.Levels };
}
