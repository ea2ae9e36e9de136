"""Has CMake build the Python package's extension module. CMAKE_ARGS adds to its options."""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        if not shutil.which("cmake"):
            sys.exit("CMake is missing: install the package cmake, or run scripts/setup build python")
        build = Path(self.build_temp)
        subprocess.run(["cmake", "-S", ROOT, "-B", build, "-DDOWSE_BUILD_PYTHON=ON",
                        "-DDOWSE_BUILD_TOOLS=OFF", "-DBUILD_TESTING=OFF",
                        f"-DPython_EXECUTABLE={sys.executable}",
                        *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        subprocess.run(["cmake", "--build", build, "--target", "dowse_python", "-j", jobs], check=True)
        module = Path(self.get_ext_fullpath(extension.name))
        module.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(build / "python" / "dowse" / module.name, module)


setup(version=re.findall(r"project\(dowse VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("dowse._core", [])],
      cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": "build-python"}})
