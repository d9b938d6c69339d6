namespace EdgeEmo.Testing;

public static class PageResponses
{
    public static async Task<int> StatusAsync(this Task<HttpResponseMessage> request)
    {
        using var response = await request;
        return (int)response.StatusCode;
    }

    public static async Task<string> TextAsync(this Task<HttpResponseMessage> request)
    {
        using var response = await request;
        return await response.Content.ReadAsStringAsync();
    }
}
