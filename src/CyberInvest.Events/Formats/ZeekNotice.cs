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
        var note = fields[Note];
        var isAttack = !note.IsEmpty;
        foreach (var prefix in Housekeeping)
        {
            isAttack &= note.Length < prefix.Length || !Ascii.Equals(note[..prefix.Length], prefix);
        }

        record.TimeFrom(Time);
        record.AttackIf(
            isAttack,
            note.IsEmpty
                ? "a Zeek record that is not a notice"
                : "a Zeek housekeeping notice; --where note=NAME counts one kind",
            Note
        );
        record.Describe(fields.Find(Source), fields.Find(Note));
    }
}
