namespace CyberInvest.Events;

/// <summary>
/// The classes of attack, and the words and techniques that point to each. The mapping is
/// model-labelled, and docs/inputs.md describes it.
/// </summary>
internal static class AttackClasses
{
    public const string Credentials = "credentials";
    public const string Phishing = "phishing";
    public const string Exploit = "exploit";
    public const string Malware = "malware";
    public const string Denial = "denial";
    public const string Scan = "scan";
    public const string Other = "other";

    public static IReadOnlyList<string> Names { get; } =
    [Credentials, Phishing, Exploit, Malware, Denial, Scan, Other];

    /// <summary>ATT&amp;CK techniques. A sub-technique goes with its parent.</summary>
    public static IReadOnlyList<ClassSign> Techniques { get; } =
    [
        .. Signs(Credentials, "T1003, T1078, T1110, T1111, T1528, T1539, T1550, T1552, T1555"),
        .. Signs(Credentials, "T1556, T1558, T1606, T1621"),
        .. Signs(Phishing, "T1534, T1566, T1598, T1660"),
        .. Signs(Exploit, "T1068, T1189, T1190, T1203, T1210, T1211, T1212"),
        .. Signs(Malware, "T1014, T1055, T1071, T1105, T1204, T1485, T1486, T1490, T1496"),
        .. Signs(Malware, "T1505, T1568, T1573"),
        .. Signs(Denial, "T1498, T1499"),
        .. Signs(Scan, "T1018, T1046, T1590, T1592, T1595"),
    ];

    /// <summary>
    /// Whole words in a signature or category, of which the earliest decides. A * stands for any
    /// ending.
    /// </summary>
    public static IReadOnlyList<ClassSign> Words { get; } =
    [
        .. Signs(Credentials, "brute*, password*, credential*, login*, logon*, sign in, signin*"),
        .. Signs(Credentials, "authentication fail*, auth fail*, failed auth*, invalid user"),
        .. Signs(Credentials, "account takeover, kerberoast*, impossible travel"),
        .. Signs(Credentials, "windows event 4625, fail2ban ssh*, fail2ban dropbear"),
        .. Signs(Credentials, "fail2ban dovecot, sasl, http auth, apache auth"),
        .. Signs(Phishing, "phish*, spearphish*, smish*, social engineering, email compromise"),
        .. Signs(Phishing, "bec, impostor"),
        .. Signs(Exploit, "exploit*, cve, injection, sqli, xss, cross site, traversal, overflow"),
        .. Signs(Exploit, "rce, code execution, command execution, shellcode, shellshock"),
        .. Signs(Exploit, "file inclusion, deserializ*, vulnerability, privilege gain"),
        .. Signs(Exploit, "web application attack, web attack, web specific apps"),
        .. Signs(Malware, "malware, trojan*, ransom*, virus, worm, backdoor, botnet, rootkit"),
        .. Signs(Malware, "spyware, adware, coinminer, cryptomin*, crypto currency, webshell"),
        .. Signs(Malware, "web shell, command and control, cnc, c2"),
        .. Signs(Denial, "dos, ddos, denial of service, flood*, slowloris, amplification"),
        .. Signs(Scan, "et scan, gpl scan, vulnerability scan*"),
    ];

    /// <summary>
    /// Words that decide only where no other does, as "virus scan found a trojan" is no scan.
    /// </summary>
    public static IReadOnlyList<ClassSign> WeakWords { get; } =
    [
        .. Signs(
            Scan,
            "scan, scans, scann*, portscan*, probe*, probing, recon, reconnaissance, sweep*, nmap"
        ),
    ];

    /// <summary>
    /// Whole categories that name only the service attacked, as a honeypot's or a firewall's do.
    /// </summary>
    public static IReadOnlyList<ClassSign> Services { get; } =
    [
        .. Signs(Credentials, "ssh, telnet, shell, rdp, remote desktop, vnc, ftp"),
        .. Signs(Exploit, "web, http, https, database, sql, mysql, mssql, smb"),
        .. Signs(Scan, "icmp, ping"),
    ];

    private static IEnumerable<ClassSign> Signs(string attackClass, string list) =>
        list.Split(", ").Select(text => new ClassSign(text, attackClass));
}

/// <summary>A word or an id, and the class that it points to.</summary>
internal sealed record ClassSign(string Text, string Class);
