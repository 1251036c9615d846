using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// Zeek's notice.log, as TSV or JSON. A notice is an attack unless it is housekeeping; Zeek's other
/// logs hold none.
/// </summary>
internal sealed class ZeekNotice() : FieldFormat("zeek")
{
    private static readonly FieldName Time = new("ts");
    private static readonly FieldName Note = new("note");
    private static readonly FieldName Connection = new("id.orig_h", "id_orig_h", "_path");
    private static readonly FieldName Source = new("src", "id.orig_h", "id_orig_h");

    private static readonly string[] Housekeeping =
    [
        "SSL::",
        "CaptureLoss::",
        "PacketFilter::",
        "Software::",
        "Weird::",
        "Conn::",
        "ProtocolDetector::",
        "Notice::Tally",
        "Signatures::Signature_Summary",
    ];

    public override bool Recognises(Fields fields) =>
        fields.Has(Time) && (fields[Note].IndexOf("::"u8) > 0 || fields.Has(Connection));

    public override void Read(Fields fields, ParsedRecord record)
    {
        record.TimeFrom(Time);
        var note = fields.Find(Note);
        if (note.IsEmpty)
        {
            record.MarkAsNoAttack("a Zeek record that is not a notice", Note);
        }
        else
        {
            record.AttackIf(!IsHousekeeping(fields[note]), record.Reasons.ZeekHousekeeping, Note);
        }

        record.Describe(fields.Find(Source), note);
    }

    private static bool IsHousekeeping(ReadOnlySpan<byte> note)
    {
        foreach (var prefix in Housekeeping)
        {
            if (note.Length >= prefix.Length && Ascii.Equals(note[..prefix.Length], prefix))
            {
                return true;
            }
        }

        return false;
    }
}
