namespace CyberInvest.Events;

/// <summary>The wrapper round each result of an Elasticsearch or OpenSearch query.</summary>
internal sealed class SearchHit() : FieldFormat("hits", rank: 30)
{
    private static readonly FieldName Document = new("_source");
    private static readonly FieldName Selected = new("fields");
    private static readonly FieldName Id = new("_id");
    private static readonly FieldName Time = new("@timestamp");

    public override bool Recognises(Fields fields) => fields[Inner(fields)] is [(byte)'{', ..];

    public override void Read(Fields fields, ParsedRecord record)
    {
        record.Id = fields.Find(Id);
        record.Inner = Inner(fields);
    }

    private static TextRange Inner(Fields fields) =>
        fields
            .Whole(Document)
            .Or(fields.Has(Id) && !fields.Has(Time) ? fields.Whole(Selected) : default);
}
