using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace CyberInvest.Tests.Support;

/// <summary>Makes Excel workbooks, whose sheets are called s0, s1 and so on.</summary>
internal static class Workbooks
{
    /// <summary>
    /// Each sheet is lines of cells between bars. A cell that is a number is stored as one.
    /// </summary>
    public static byte[] OfText(params string[] sheets) =>
        OfXml([.. sheets.Select(sheet => string.Concat(sheet.Split('\n').Select(Row)))]);

    public static byte[] OfXml(params string[] sheets)
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(xml));
            }

            string Each(Func<int, string> xml) =>
                string.Concat(Enumerable.Range(0, sheets.Length).Select(xml));
            Add(
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r=\"{Links}\"><sheets>"
                    + $"{Each(n => $"<sheet name=\"s{n}\" sheetId=\"{n + 1}\" r:id=\"r{n}\"/>")}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                    + Each(n =>
                        $"<Relationship Id=\"r{n}\" Type=\"{Links}/worksheet\" Target=\"worksheets/s{n}.xml\"/>"
                    )
                    + $"<Relationship Id=\"s\" Type=\"{Links}/styles\" Target=\"styles.xml\"/></Relationships>"
            );
            Add(
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"14\"/></cellXfs></styleSheet>"
            );
            foreach (var (n, rows) in sheets.Index())
            {
                Add(
                    $"xl/worksheets/s{n}.xml",
                    $"<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>"
                );
            }
        }

        return file.ToArray();
    }

    private static string Row(string line) =>
        $"<row>{string.Concat(line.Split('|').Select(Cell))}</row>";

    private static string Cell(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? $"<c><v>{text}</v></c>"
            : $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>";
}
