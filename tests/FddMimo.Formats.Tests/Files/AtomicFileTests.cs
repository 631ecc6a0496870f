using static FddMimo.Formats.Tests.Samples;

namespace FddMimo.Formats.Tests.Files;

public sealed class AtomicFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_failed_write_keeps_the_earlier_content_and_leaves_nothing_behind()
    {
        string path = _folder.Write("out.txt", "earlier");
        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write(new byte[200_000]);
            throw new IOException("disk full");
        }));
        Assert.Equal("earlier", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void Missing_folders_are_created_by_the_write_and_not_by_the_check()
    {
        AtomicFile.RequireWritable(_folder["a/b/out.txt"]);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
        AtomicFile.WriteText(_folder["a/b/out.txt"], "é");
        Assert.Equal([0xC3, 0xA9], File.ReadAllBytes(_folder["a/b/out.txt"]));
    }

    [Fact]
    public void A_link_and_the_permissions_of_its_target_survive()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("links and modes are Unix features");
            return;
        }

        string target = _folder.Write("target", "earlier");
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(_folder["link"], target);
        AtomicFile.WriteText(_folder["link"], "later");
        Assert.Equal("later", File.ReadAllText(target));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(target));
    }

    [Fact]
    public void Paths_that_cannot_be_written_are_refused_with_the_cause()
    {
        string file = _folder.Write("file", "");
        AssertRefused(() => AtomicFile.RequireWritable(_folder.Root), "is a folder");
        AssertRefused(() => AtomicFile.RequireWritable(Path.Combine(file, "a", "out.npz")), "is a file and not a folder");
        AssertRefused(() => AtomicFile.RequireWritable(_folder[new string('x', 300)]), "too long");
        AssertRefused(() => AtomicFile.RequireWritable(""), "empty");
        AssertRefused(() => ArrayFile.RequireWritable(_folder["out.txt"]), "out.txt", ".npz, .npy or .mat");
    }
}
