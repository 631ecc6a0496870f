namespace FddMimo.Formats.Tests.Text;

public sealed class CsvOutputTests
{
    [Theory]
    [InlineData("phase+zf", "phase+zf")]
    [InlineData("-3", "-3")]
    [InlineData("+1", "+1")]
    [InlineData("=A1", "'=A1")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-Infinity", "'-Infinity")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("\t=A1", "\"'\t=A1\"")]
    [InlineData("a;=A1", "\"a;=A1\"")]
    [InlineData("a \"b\", c", "\"a \"\"b\"\", c\"")]
    public void Text_stays_text(string text, string cell) => Assert.Equal(cell + "\n", Row(text));

    [Fact]
    public void Numbers_round_trip_and_null_is_an_empty_cell() =>
        Assert.Equal("-1,12345678901,0.30000000000000004,1E-20,,\n", Row(-1, 12345678901, 0.1 + 0.2, (double?)1e-20, (double?)null, (string?)null));

    private static string Row(params ReadOnlySpan<CsvCell> cells)
    {
        using var writer = new StringWriter { NewLine = "\r\n" };
        new CsvOutput(writer).Row(cells);
        return writer.ToString();
    }
}
