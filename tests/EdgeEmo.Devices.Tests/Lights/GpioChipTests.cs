using EdgeEmo.Devices.Lights;

namespace EdgeEmo.Devices.Tests.Lights;

public sealed class GpioChipTests
{
    [Theory]
    [InlineData("pinctrl-bcm2835 brcmvirt-gpio raspberrypi-exp-gpio", null, 0)]
    [InlineData("raspberrypi-exp-gpio pinctrl-bcm2711", null, 1)]
    [InlineData(
        "gpio-brcmstb@107d508500 gpio-brcmstb@107d508520 gpio-brcmstb@107d517c00 gpio-brcmstb@107d517c20 pinctrl-rp1",
        null,
        4
    )]
    [InlineData("pinctrl-rp1 mcp23017", "MCP23017", 1)]
    [InlineData("pinctrl-rp1 mcp23017", "gpiochip1", 1)]
    [InlineData("pinctrl-rp1 mcp23017", "/dev/gpiochip1", 1)]
    [InlineData("pinctrl-rp1", "gpiochip4", null)]
    [InlineData("INT34C6:00", null, null)]
    public void TheChipIsChosenByItsLabelAndNeverGuessed(string labels, string? wanted, int? number) =>
        Assert.Equal(
            number,
            GpioChip.Choose(labels.Split(' ').Select((label, index) => new GpioChip(index, label)), wanted)?.Number
        );

    [Fact]
    public void AFileThatOnlyHasAChipsNameIsNoChip()
    {
        using var folder = new TempFolder();
        folder.Write("gpiochip0", "");
        Assert.Contains(
            "there is no GPIO chip",
            Assert.Throws<IOException>(() => GpioChip.Find(null, folder.Path)).Message
        );
    }
}
