// Usage: dotnet run SimulatedReports.cs FOLDER MOOD...
// Writes the simulated wearer's encrypted reports for each mood,
// as play.c sends them, and the serial that their key is made from.
#:project ../../src/EdgeEmo.Devices/EdgeEmo.Devices.csproj
#:property PublishAot=false
using EdgeEmo.Devices.Simulation;

// Whole cycles of the counter, so that a file can be played in a loop.
const int Samples = 600 * 129;

File.WriteAllText(Path.Combine(args[0], "serial"), SimulatedHeadset.Serial);
foreach (var mood in args[1..])
{
    using var file = File.Create(Path.Combine(args[0], mood));
    var headset = new SimulatedHeadset(seed: 1);
    var feeling = mood == "rest" ? Feeling.Rest : Feeling.Of(mood);
    for (var sample = 0; sample < Samples; sample++)
    {
        // A lost report is written as zeros.
        var sent = headset.TryNext(feeling, out var report) ? report : default;
        file.Write(sent);
    }
}
