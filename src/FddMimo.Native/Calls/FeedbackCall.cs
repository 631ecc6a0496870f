using FddMimo.Feedback;
using FddMimo.Simulation;

namespace FddMimo.Native.Calls;

/// <summary><c>fddmimo_feedback</c>: the users' side of the link.</summary>
internal static class FeedbackCall
{
    public static Response Run(Request request)
    {
        request.Allow(PathArrays.Names);
        Scheme scheme = new Catalog().SchemeForReports(request.Take("scheme"));
        Scenario scenario = request.OfGivenDrop();
        var paths = new PathArrays(request);
        BitReport[][] reports = paths.Batch.Map(request, scenario, (item, _) => new SingleDrop(paths.Drop(item), scheme, scenario).Reports());
        return new Response([("feedback", new TextArray(paths.UserShape, [.. reports.SelectMany(drop => drop).Select(report => report.ToString())]))], []);
    }
}
