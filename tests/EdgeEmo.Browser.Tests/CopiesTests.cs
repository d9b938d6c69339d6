using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Copies;
using Microsoft.Extensions.DependencyInjection;

namespace EdgeEmo.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class CopiesTests(Chromium.Shared chromium)
{
    [Fact]
    public async Task ThePageGivesTheKeyFileAndSaysWhenToPullTheStick()
    {
        using var root = new TempFolder();
        var machine = new Machine(root.Path);
        var notes = Directory.CreateDirectory(machine.PathOf(CopyNotes.StickFolder));
        await using var daemon = new HostedDaemon
        {
            ServesPage = true,
            Replace = services => services.AddSingleton(machine),
        };
        await daemon.RunAsync("copies.stick_key = \"twelve letters\"");
        await using var phone = await chromium.OpenAsync(daemon, "#study");
        await Expect(phone["#copies-stick"]).ToContainTextAsync("Plug in a USB stick");
        await Expect(phone["#copies-remote"]).ToBeHiddenAsync();

        var download = await phone.Page.RunAndWaitForDownloadAsync(() => phone["#copies-key"].PressAsync("Enter"));
        Assert.Equal("edgeemo-key-test.txt", download.SuggestedFilename);
        Assert.Equal("twelve letters\n", File.ReadAllText(await download.PathAsync()));

        async Task ExpectAsync(string note, string shown)
        {
            File.WriteAllText(Path.Combine(notes.FullName, "sda1.plugged"), note);
            await daemon.NextAsync("copies");
            await Expect(phone["#copies-stick"]).ToHaveTextAsync(shown);
        }

        await ExpectAsync("copying\nDo not pull it.", "Do not pull it.");
        await ExpectAsync("failed\nIt is <b>full</b>.", "It is <b>full</b>. You can pull it now.");
        await phone.AssertAccessibleAsync();
    }
}
