using CyberInvest.Events;

namespace CyberInvest.Hosting;

/// <summary>
/// A notification as a line for a chat service. Such services act on mentions and links, and an
/// entity's name comes from a log, so anything in the name that could be markup is replaced.
/// </summary>
internal static class ChatText
{
    // A longer name would push the sentence out of sight.
    private const int MaxNameLength = 100;

    public static string Of(Notification notification)
    {
        var entity = notification.Alert.Entity;
        if (entity == Attack.DefaultEntity)
        {
            return notification.Text;
        }

        var name = string.Concat(entity.Take(MaxNameLength).Select(WithoutMarkup));
        return $"[{name}] {notification.Text}";
    }

    private static char WithoutMarkup(char character)
    {
        var isPlain = char.IsLetterOrDigit(character) || character is '.' or '-' or '_' or ' ';
        return isPlain ? character : '?';
    }
}
