using System.Reflection;
using CyberInvest.Cli.Shell;
using CyberInvest.Text;

namespace CyberInvest.Tests.Text;

public sealed class SettingNameTests
{
    [Fact]
    public void Every_setting_spelled_as_a_flag_is_an_option_of_some_command()
    {
        var flags = Tool.Flags();
        var properties = typeof(SettingName).GetProperties(
            BindingFlags.Public | BindingFlags.Static
        );

        Assert.NotEmpty(properties);
        Assert.All(properties, property =>
        {
            var setting = (SettingName)property.GetValue(null)!;
            Assert.Equal(property.Name, setting.ToString());
            Assert.Contains(SettingName.WithSpelling(CommandLine.AsFlag, setting.ToString), flags);
        });
    }

    [Fact]
    public async Task A_spelling_reaches_the_threads_that_the_work_starts_and_no_further()
    {
        var inBackground = SettingName.WithSpelling(CommandLine.AsFlag, () =>
            Task.Run(SettingName.TimeField.ToString)
        );

        Assert.Equal("TimeField", SettingName.TimeField.ToString());
        Assert.Equal("--time-field", await inBackground);
    }
}
