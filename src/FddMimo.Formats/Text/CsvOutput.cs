namespace FddMimo.Formats;

/// <summary>Writes RFC 4180 rows with LF line ends. Text that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
internal sealed class CsvOutput(TextWriter writer)
{
    public void Row(params ReadOnlySpan<CsvCell> cells)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            writer.Write(i == 0 ? "" : ",");
            writer.Write(cells[i].ToString());
        }

        writer.Write('\n');
    }
}
