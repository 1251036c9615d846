using System.Text.Json;

namespace CyberInvest.Tests.Support;

internal static class JsonFields
{
    public static double Number(this JsonElement json, string field) =>
        json.GetProperty(field).GetDouble();

    public static string? Text(this JsonElement json, string field) =>
        json.GetProperty(field).GetString();
}
