namespace EdgeEmo.Browser.Tests;

/// <summary>What a researcher does in the Study view.</summary>
internal static class StudyPhone
{
    extension(Phone phone)
    {
        public ILocator Participant(string name) => phone[$"#participants li:has(> b:text-is('{name}'))"];

        public async Task TryAddingAsync(string name)
        {
            await phone.Page.GetByLabel("has given their consent").CheckAsync();
            await phone["#participant-name"].FillAsync(name);
            await phone.PressAsync("Add participant");
        }

        public async Task AddAsync(string name)
        {
            await phone.TryAddingAsync(name);
            await Expect(phone.Participant(name).GetByText("Present wearer")).ToBeVisibleAsync();
        }

        /// <summary>Gives the path of the archive.</summary>
        public async Task<string> DownloadAsync(string link)
        {
            var download = await phone.Page.RunAndWaitForDownloadAsync(() => phone.Page.GetByLabel(link).ClickAsync());
            return await download.PathAsync();
        }
    }
}
