"""Builds the wheel for this machine: python3 python/build_wheel.py [FOLDER].

Needs the .NET SDK, a C compiler for linking (clang or gcc), setuptools and wheel.
"""

import argparse
import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
NATIVE = ROOT / "src" / "FddMimo.Native"


def compile_library(work: Path) -> Path:
    """Compiles outside the checkout, and without its lock files, which would otherwise gain this SDK's compiler packages."""
    subprocess.run(
        ["dotnet", "publish", str(NATIVE), "--use-current-runtime", "--artifacts-path", str(work), "--output", str(work / "out"),
         "--disable-build-servers", "-p:Native=true", "-p:RestorePackagesWithLockFile=false", f"-p:NuGetLockFilePath={work / 'none'}"],
        check=True, cwd=ROOT, stdout=sys.stderr)
    return work / "out" / ("FddMimo.Native" + {"Windows": ".dll", "Darwin": ".dylib"}.get(platform.system(), ".so"))


def platform_tag(library: Path) -> str:
    """On glibc, the oldest release that has every symbol the library asks for."""
    needed = [int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", library.read_bytes())]
    if needed:
        return f"manylinux_2_{max(needed)}_{platform.machine()}"
    if platform.system() == "Darwin":
        return f"macosx_{platform.mac_ver()[0].split('.')[0]}_0_{platform.machine()}"
    return re.sub(r"[-.]", "_", sysconfig.get_platform())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "artifacts", help="where the wheel goes (default: artifacts)")
    folder = parser.parse_args().folder.resolve()
    if shutil.which("dotnet") is None:
        sys.exit("dotnet is not on the PATH; install the .NET 10 SDK")
    if not (find_spec("setuptools") and (find_spec("wheel") or find_spec("setuptools.command.bdist_wheel"))):
        sys.exit(f"{sys.executable} lacks setuptools or wheel; install both, or run this script with a Python that has them")

    with tempfile.TemporaryDirectory() as temporary:
        library = compile_library(Path(temporary) / "build")
        stage = Path(temporary) / "stage"
        package = shutil.copytree(ROOT / "python" / "fddmimo", stage / "fddmimo", ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(library, package)
        shutil.copy(NATIVE / "fddmimo.h", package)
        shutil.copy(ROOT / "python" / "pyproject.toml", stage)
        shutil.copy(ROOT / "LICENSE", stage)
        shutil.copy(ROOT / "THIRD-PARTY-NOTICES.md", stage)
        built = {"library": library.name, "system": platform.system(), "machine": platform.machine()}
        (package / "build.json").write_text(json.dumps(built))
        (stage / "VERSION").write_text(ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version", ""))
        (stage / "setup.cfg").write_text(f"[bdist_wheel]\nplat_name = {platform_tag(library)}\n")
        subprocess.run([sys.executable, "-W", "ignore", "-c", "from setuptools import build_meta; build_meta.build_wheel('dist')"],
                       check=True, cwd=stage, stdout=subprocess.DEVNULL)
        folder.mkdir(parents=True, exist_ok=True)
        print(shutil.copy(next((stage / "dist").glob("*.whl")), folder))


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as fault:
        sys.exit(f"{fault.cmd[0]} failed, so no wheel was built; its messages are above")
