namespace CyberInvest.Events;

/// <summary>The wrapper round each result of an Elasticsearch or OpenSearch query.</summary>
internal sealed class SearchHit() : FieldFormat("hits", rank: 30)
{
    private static readonly FieldName Document = new("_source");
    private static readonly FieldName Selected = new("fields");
    private static readonly FieldName Id = new("_id");
    private static readonly FieldName Time = new("@timestamp");

    public override bool Recognises(Fields fields) => fields[Inner(fields)].StartsWith((byte)'{');

    public override void Read(Fields fields, ParsedRecord record)
    {
        record.Id = fields.Find(Id);
        record.Inner = Inner(fields);
    }

    private static TextRange Inner(Fields fields)
    {
        // A query may ask for some fields instead of the document. A record with a time of its own
        // is no hit, and its "fields" are only a shipper's additions.
        var document = fields.Whole(Document);
        if (document.IsEmpty && fields.Has(Id) && !fields.Has(Time))
        {
            return fields.Whole(Selected);
        }

        return document;
    }
}
