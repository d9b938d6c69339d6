using System.Net;
using EdgeEmo.Daemon.Checks;
using EdgeEmo.Daemon.Web;

namespace EdgeEmo.Installing;

/// <summary>Has Avahi list the page under the host's .local name, for as long as other machines can open it.</summary>
internal static class AvahiService
{
    private const string Folder = "/etc/avahi/services";

    public static void Follow(WebSettings? page, Machine machine)
    {
        if (machine.Has(Folder))
        {
            var isOpen = page is not null && !IPAddress.IsLoopback(page.Listen.Address);
            SystemFile.Put(machine.PathOf($"{Folder}/edgeemo.service"), isOpen ? Describe(page!.Listen.Port) : null);
        }
    }

    private static string Describe(int port) =>
        $"""
            <?xml version="1.0" standalone="no"?>
            <!-- Written by edgeemo whenever its service starts. -->
            <service-group>
              <name replace-wildcards="yes">EdgeEmo on %h</name>
              <service>
                <type>_http._tcp</type>
                <port>{port}</port>
                <txt-record>path=/</txt-record>
              </service>
            </service-group>

            """;
}
