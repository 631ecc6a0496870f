using System.Text.Json;

namespace FddMimo.Formats.Tests.Arrays;

/// <summary>Files from MATLAB 4 to 8 and from numpy, against what scipy and h5py read in them.</summary>
public sealed class OutsideArrayTests
{
    [Theory]
    [InlineData("format-mat-scipy")]
    [InlineData("format-mat-matjl")]
    [InlineData("format-npy")]
    public void Every_numeric_array_reads_as_expected(string name)
    {
        string folder = OutsideData.Find($"data/{name}");
        using var expected = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "expected.json")));
        int arrays = 0;
        foreach (JsonProperty entry in expected.RootElement.EnumerateObject())
        {
            var file = ArrayFile.Open(Path.Combine(folder, entry.Name));
            foreach (JsonProperty variable in (entry.Value.TryGetProperty("variables", out JsonElement listed) ? listed : entry.Value).EnumerateObject())
            {
                arrays += Compare(variable.Value, file.Load(variable.Name.Replace('/', '.')));
            }
        }

        Assert.InRange(arrays, 15, int.MaxValue);
    }

    /// <summary>Returns the number of numeric arrays compared.</summary>
    private static int Compare(JsonElement expected, StoredValue actual)
    {
        double[] Numbers(string name) => [.. expected.GetProperty(name).EnumerateArray().Select(value => value.GetDouble())];

        string kind = expected.Member("MATLAB_class").Text() ?? expected.Member("class").Text()!;
        if (kind is "char" or "sparse")
        {
            Assert.Equal(kind == "char", actual is OtherValue);
            return kind == "char" ? 0 : Compare(expected.GetProperty("dense"), actual);
        }

        // h5py shows an empty MATLAB array as the shape that is stored in place of its values.
        bool empty = expected.Member("MATLAB_empty").Number() == 1;
        Assert.Equal(Numbers(empty ? "re" : "shape"), actual.Shape.Select(size => (double)size));
        if (kind is "cell" or "struct")
        {
            return expected.GetProperty("elements").EnumerateArray().Select((element, index) => kind == "cell"
                ? Compare(element, Assert.IsType<CellArray>(actual).Elements[index])
                : element.EnumerateObject().Sum(field => Compare(field.Value, Assert.IsType<StructArray>(actual).Field(field.Name, index)!))).Sum();
        }

        NumericArray array = Assert.IsType<NumericArray>(actual).Reversed();
        Assert.Equal(empty ? [] : Numbers("re"), array.Re.Take(64));
        Assert.Equal(expected.TryGetProperty("im", out _) ? Numbers("im") : null, array.Im?.Take(64));
        if (expected.Member("sum_abs").Number() is double sum)
        {
            Assert.Equal(sum, array.Re.Select((re, i) => double.Hypot(re, array.Im?[i] ?? 0)).Sum(), 1e-12 * sum);
        }

        return 1;
    }
}
