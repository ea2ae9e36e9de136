"""Compressed files and archives. None holds the time of day, so a test reads the same bytes in every run."""
import gzip
import io
import struct
import tarfile
import zipfile
import zlib
from typing import Mapping, Union


def gzipped(text: bytes, level: int = 9) -> bytes:
    return gzip.compress(text, level, mtime=0)


def zipped(members: Mapping[str, Union[str, bytes]], method: int = zipfile.ZIP_DEFLATED) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return packed.getvalue()


def tarred(members: Mapping[str, bytes], form: int = tarfile.GNU_FORMAT) -> bytes:
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=form) as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def bgzf_block(text: bytes) -> bytes:
    """One block of a BGZF file. A whole file ends with an empty one."""
    packer = zlib.compressobj(wbits=-15)
    packed = packer.compress(text) + packer.flush()
    header = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(packed) + 25)
    return header + packed + struct.pack("<II", zlib.crc32(text), len(text))
