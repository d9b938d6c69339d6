using System.CommandLine;
using EdgeEmo.Cli;

var root = new RootCommand(
    "Reads an Emotiv EEG headset and publishes the wearer's emotional state over MQTT. Start with: edgeemo demo"
)
{
    DemoCommand.Create(),
    RunCommand.Create(),
    CalibrateCommand.Create(),
    CalibrateCommand.CreateCheckIn(),
    MonitorCommand.Create(),
    SendCommand.Create(),
    DoctorCommand.Create(),
    SetupCommand.Create(),
    PageCommand.Create(),
    CardCommand.Create(),
    HotspotCommand.Create(),
    StickKeyCommand.Create(),
    CopyCommand.Create(),
    ReleaseCommand.Create(),
    ClassifyCommand.Create(),
    TrainCommand.Create(),
    EvaluateCommand.Create(),
    AnalyzeCommand.Create(),
    FeaturesCommand.Create(),
    InspectCommand.Create(),
    ConvertCommand.Create(),
    ExportCommand.Create(),
};
return await CommandRunner.RunAsync(root, args);
