using CyberInvest.Hosting;

namespace CyberInvest.Tests.Hosting;

/// <summary>A policy only holds an address, so these tests open no socket.</summary>
public sealed class HttpAccessPolicyTests
{
    private const string Token = "0123456789abcdef";

    [Theory]
    [InlineData("0.0.0.0:9464")]
    [InlineData("[::]:9464")]
    [InlineData("192.0.2.1:9464")]
    public void Beyond_loopback_a_long_token_is_required(string address)
    {
        Assert.Contains("needs a token", Refusal(address));
        Assert.Contains("needs a token", Refusal(address, Token, Token[1..]));

        var access = new HttpAccessPolicy(address, [Token]);
        Assert.False(access.IsAuthorized(null));
        Assert.True(access.IsAuthorized($"Bearer {Token}"));
    }

    [Theory]
    [InlineData("9464", "127.0.0.1:9464")]
    [InlineData("LocalHost:0", "127.0.0.1:0")]
    [InlineData("[::1]:80", "[::1]:80")]
    public void A_plain_address_is_read(string typed, string meant) =>
        Assert.Equal(meant, new HttpAccessPolicy(typed, []).Address.ToString());

    [Theory]
    [InlineData(":9464")]
    [InlineData("0:9464")]
    [InlineData("::1")]
    [InlineData("127.0.0.1")]
    [InlineData("127.0.0.1:70000")]
    public void An_unclear_address_is_refused(string typed) =>
        Assert.Contains("an IP address and a port", Refusal(typed, Token));

    private static string Refusal(string address, params string[] tokens) =>
        Assert.Throws<InvalidDataException>(() => new HttpAccessPolicy(address, tokens)).Message;
}
