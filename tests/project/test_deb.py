"""Makes the Debian package, and unpacks it outside the checkout."""
import gzip
import os
import re
from pathlib import Path

import pytest

from outside import PROGRAMS, build_with_cmake, check_main_jobs, succeed


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    succeed("cpack", "--config", Path(os.environ["DOWSE_BUILD"]) / "CPackConfig.cmake", "-B", folder)
    return next(folder.glob("dowse_*.deb"))


@pytest.fixture(scope="module")
def usr(package):
    succeed("dpkg-deb", "--extract", package, package.parent / "root")
    return package.parent / "root/usr"


def test_the_programs_do_their_main_jobs(usr, tmp_path):
    check_main_jobs(usr / "bin", tmp_path)


@pytest.mark.parametrize("name", PROGRAMS)
def test_each_program_has_its_manual_and_completions(usr, name):
    assert succeed(usr / "bin" / name, "--version").startswith(name)
    assert b".TH" in gzip.decompress((usr / f"share/man/man1/{name}.1.gz").read_bytes())
    for file in f"bash-completion/completions/{name}", f"zsh/vendor-completions/_{name}", \
            f"fish/vendor_completions.d/{name}.fish":
        assert "help" in (usr / "share" / file).read_text()


def test_it_depends_on_every_library_that_a_program_links_or_loads(package, usr):
    # Of alternatives, as in "a | b", this system has one.
    named = set(re.findall(r"(?:^|[,|] )([\w.+-]+)", succeed("dpkg-deb", "--field", package, "Depends")))
    depends = named & set(succeed("dpkg-query", "--show", "--showformat=${Package}\n").split())
    provided = {Path(file).name for file in succeed("dpkg", "--listfiles", *depends).splitlines()}
    for name in PROGRAMS:
        wanted = set(re.findall(r"lib[\w+-]+\.so[.\d]+", (usr / "bin" / name).read_text("latin-1"), re.ASCII))
        assert "libc.so.6" in wanted and wanted <= provided
    assert "libarchive.so.13" in provided


def test_it_recommends_git(package):
    assert succeed("dpkg-deb", "--field", package, "Recommends") == "git\n"


def test_apt_can_install_it(package):
    assert "dowse" in succeed("apt-get", "install", "--simulate", "--reinstall", package)


def test_it_holds_the_library(usr, tmp_path):
    build_with_cmake(tmp_path, "C", "find_package(dowse REQUIRED)", f"-DCMAKE_PREFIX_PATH={usr}")
