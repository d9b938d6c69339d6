using System.Text.RegularExpressions;

namespace EdgeEmo.Tests.EndToEnd;

public sealed partial class UdevRuleTests
{
    [Fact]
    public async Task ThePwmRuleTakesOnlyFilesThatNoOtherRuleGaveAGroup()
    {
        Prerequisite.Require(Environment.IsPrivilegedProcess, "only root can give files to any group");
        using var chip = new TempFolder();
        string[] files = [chip.Write("unclaimed", ""), chip.Write("of-gpio", "")];
        (await ProcessResult.RunAsync("/bin/chmod", ["644", .. files])).Succeeded();
        (await ProcessResult.RunAsync("/bin/chgrp", "997", files[1])).Succeeded();

        var rules = File.ReadAllText(Path.Combine(Prerequisite.RepositoryRoot, "deploy/package/60-edgeemo.rules"));
        foreach (var run in RunKey().Matches(rules).Select(match => match.Groups[1].Value))
        {
            var words = run.Replace("edgeemo", "998").Replace("/sys%p", chip.Path).Split(' ');
            (await ProcessResult.RunAsync(words[0], words[1..])).Succeeded();
        }

        var owners = await ProcessResult.RunAsync("/usr/bin/stat", ["--printf", "%g %a,", .. files]);
        Assert.Equal("998 664,997 644,", owners.Succeeded());
    }

    [GeneratedRegex("RUN\\+=\"([^\"]*)\"")]
    private static partial Regex RunKey();
}
