using System.Text;
using EdgeEmo.Core;
using EdgeEmo.Core.Emotions;
using EdgeEmo.Storage.Files;
using EdgeEmo.Storage.Studies;

namespace EdgeEmo.Storage.Tests.Studies;

public sealed class StudyQuestionsTests : IDisposable
{
    private const string Recording = "000001_20261221T120000Z";

    private static readonly StudyQuestion[] Questions =
    [
        new(1, "zoë", 10, 40, QuestionOutcome.Answered)
        {
            DelaySeconds = 162.5,
            WasReminded = true,
            Label = "-calm",
            Rating = new Rating(7.5, 3),
        },
        new(2, null, 70, 100, QuestionOutcome.Withdrawn) { Cause = WithdrawalCause.Wearer },
    ];

    private readonly TempFolder _folder = new();
    private readonly StudyFolder _study;

    public StudyQuestionsTests()
    {
        _study = new StudyFolder(_folder.Path, Disk.Instance);
        _folder.Write(Recording + StudyFolder.EegExtension, "");
    }

    private string Table => _folder.File(Recording + StudyQuestions.Extension);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void WhatIsWrittenIsReadBackAndNoCellIsAFormula()
    {
        Assert.Empty(StudyQuestions.Read(_study, Recording));
        StudyQuestions.Write(_study, Recording, Questions);

        Assert.Equal(Questions, StudyQuestions.Read(_study, Recording));
        Assert.Contains(",'-calm,", File.ReadAllText(Table));
    }

    [Fact]
    public void ATableThatASpreadsheetSavedAgainReadsTheSame()
    {
        StudyQuestions.Write(_study, Recording, Questions);
        var saved = File.ReadAllText(Table)
            .Replace(',', ';')
            .Replace('.', ',')
            .Replace("\n", "\r\n")
            .Replace("outcome", "Outcome")
            .Replace("answered", "ANSWERED");
        File.WriteAllText(Table, saved, Encoding.Unicode);

        Assert.Equal(Questions, StudyQuestions.Read(_study, Recording));
    }

    [Theory]
    [InlineData("a,b\n1,2", "is not a table of questions")]
    [InlineData("id,start_s,asked_s,outcome\n1,0,30,lost", "line 2: 'outcome' is 'lost', which is not one of")]
    [InlineData("id,start_s,asked_s,outcome\n1,0,-30,missed", "line 2: 'asked_s' is '-30'")]
    [InlineData("id,start_s,asked_s,outcome,delay_s\n1,0,30,skipped,soon", "line 2: 'delay_s' is 'soon'")]
    public void ADamagedTableIsRefusedWithItsPlace(string text, string cause)
    {
        File.WriteAllText(Table, text);
        Assert.Contains(cause, Assert.Throws<InputException>(() => StudyQuestions.Read(_study, Recording)).Message);
    }
}
