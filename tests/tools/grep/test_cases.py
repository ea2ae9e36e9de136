"""Single behaviours, each as a script with its exact output."""
import pytest

from support.programs import run, shell


def case(name, script, stdout="", status=0, stderr_has=""):
    return pytest.param(script, stdout, status, stderr_has, id=name.replace(" ", "_"))


MATCHING = [
    case("a pattern is never a regex", r"printf '%s\n' 'in D:\Ada(2' | dowse -c 'D:\Ada(2'", "1\n"),
    case("a repeated pattern counts once", r"yes 1.0+b | head -50 >p; printf '1.0+b\n1x00b\n' | dowse -nf p",
         "1:1.0+b\n"),
    case("the longest match wins", "echo 'rainbow rain' | dowse -o -e rain -e rainbow", "rainbow\nrain\n"),
    case("a short match inside a failed long one", "echo abc | dowse -ob -e b -e c -e abd", "1:b\n2:c\n"),
    case("the word test tries other matches",
         r"printf 'tea potter\nxtea tea\nteal\n' | dowse -wno -e tea -e 'tea pot'",
         "1:tea\n2:tea\n"),
    case("an accented letter is a word letter", "echo déjà | dowse -w d", status=1),
    case("unicode rules hold with no locale set",
         "echo DÉJÀ | env -u LC_ALL -u LC_CTYPE -u LANG dowse -i déjà",
         "DÉJÀ\n"),
    case("the posix locale has ascii words", "echo déjà | LC_ALL= LC_CTYPE=POSIX dowse -wo d", "d\n"),
    case("set difference", r"printf 'a\nan\nant\n' >p; printf 'a\nan\nant\nantler\n' | dowse -xvf p",
         "antler\n"),
    case("a list of whole lines in any case",
         r"seq 9 >p; echo key >>p; printf '10\n9\r\n" + "\u212aEY' | dowse -ixbo -f p", "3:9\n6:\u212aEY\n"),
    case("a list of long whole lines",
         r"seq -s '' 999 >p; seq 9 >>p; { seq 50000; cat p; seq -s '' 998; } | dowse -xcf p", "19\n"),
    case("whole lines by pattern", r"printf '2\n12\n2\r\n3' | dowse -x --count-by-pattern -f <(seq 9)",
         "2\t2\n1\t3\n"),
    case("an empty list inverted", ": >p; seq 2 | dowse -vf p", "1\n2\n"),
    case("a pattern that is not utf8", r"printf 'n\xe9\n' >p; printf 'n\xe9e\nne\n' | dowse -acf p", "1\n"),
    case("invalid utf8 is not binary", r"printf 'n\xe9e\n' | dowse n | od -An -tx1", " 6e e9 65 0a\n"),
    case("a pattern with a nul byte", r"printf 'a\0b\n' >p; dowse -cf p p; dowse -acf p p", "0\n1\n"),
    case("cyrillic case", "echo ЁЛКА | dowse -i ёлка", "ЁЛКА\n"),
    case("offsets after letters that change length", "echo 'İİ \u212aey' | dowse -ibo key", "5:\u212aey\n"),
    case("likewise under an algorithm", "echo 'ſſ \u212aey' | dowse -ibo --algorithm kmp key",
         "5:\u212aey\n"),
    case("no final newline", r"printf 'x\nStar' | dowse -in star", "2:Star\n"),
    case("a match across blocks",
         r"{ head -c 196605 /dev/zero | tr '\0' .; echo basalt; } >t; dowse -bo basalt t",
         "196605:basalt\n"),
    case("a pattern longer than a chunk",
         r"seq 100000 | tr -d '\n' >p; { echo; cat p; echo; cat p p; } >t;"
         "dowse -xcf p t; cat t | dowse -of p | wc -l", "1\n3\n"),
    case("a negative maximum is none", "seq 3 | dowse -m -1 -v 2", "1\n3\n"),
]

INPUT = [
    case("a list with crlf", r"printf 'ash\r\nfir\r\n' >p; printf 'ash\nfir\n' | dowse -cf p", "2\n"),
    case("a list with a mark", r"printf '\xef\xbb\xbfash\n' >p; echo ash | dowse -cf p", "1\n"),
    case("a compressed utf16 list", "echo ash | iconv -t UTF-16 | gzip >p; echo ash | dowse -cf p", "1\n"),
    case("a blank line in a list is named", r"printf 'zzz\n\n' >list; seq 2 | dowse -cf list", "2\n",
         stderr_has="list: line 2 is blank"),
    case("but not under x or s", r"printf 'z\n\n' >p; dowse -xcf p p; dowse -scf p p", "2\n2\n"),
    case("crlf ends a whole line", r"printf 'ash\r\nfir\r\n' | dowse -xc ash", "1\n"),
    case("unless bytes are bytes", r"printf 'ash\r\n' >t; dowse -Uxc ash t; dowse --raw -xc ash t", "0\n0\n",
         1),
    case("a mark counts in offsets", r"printf '\xef\xbb\xbfash\nash\n' | dowse -xbo ash", "3:ash\n7:ash\n"),
    case("a utf16 file", r"printf 'x\nrosé\n' | iconv -t UTF-16 >t; dowse -n rosé t", "2:rosé\n"),
    case("a named encoding", r"printf 'ros\xe9\n' >t; dowse --encoding windows-1252 rosé t", "rosé\n"),
    case("bytes outside the encoding", r"printf 'a\xff\n' | dowse --encoding euc-kr a", "a\ufffd\n"),
    case("a likely encoding is named", r"printf 'ros\xe9\n' >t; dowse rosé t", status=1,
         stderr_has="--encoding"),
    case("so is a list in a code page", r"printf 'ros\xe9\n' >list; echo rosé | dowse -f list", status=1,
         stderr_has="list: it is not UTF-8"),
    case("joined lists bring their marks",
         r"printf '\xef\xbb\xbf%s\r\n' ash fir >list; printf 'ash\nfir\n' | dowse -cf list", "2\n"),
    case("but not for utf8", r"printf '\xef\xbb\xbfé\n' >t; dowse à t; dowse --matches --byte-range 4: à t",
         status=1),
    case("even deep in a file", r"{ seq 300000; printf 'ros\xe9\n'; } >t; dowse rosé t", status=1,
         stderr_has="--encoding"),
    case("unmarked utf16 can be named", "echo ash | iconv -t UTF-16BE | dowse --encoding utf-16be a",
         "ash\n"),
    case("in a tree too", r"printf 'ros\xe9\n' >t; echo rosé >u; dowse -r rosé", "u:rosé\n", 0, "dowse: t: "),
    case("a match across gzip members", "{ printf ced | gzip; echo ar | gzip; } >t; dowse cedar t",
         "cedar\n"),
    case("other compressors", "for z in zstd xz bzip2 lzma lz4; do echo oak | $z >t; dowse oak t; done",
         "oak\n" * 5),
    case("a tree is decompressed on request", "seq 999 | gzip >t; dowse -rc 998; dowse -r --decompress 998",
         "t:0\nt:998\n", stderr_has="--decompress"),
    case("raw leaves an archive alone", "seq 999 | gzip | dowse --raw -c 998", "0\n", 1),
]

EXTRAS = [
    case("overlapping", "echo catfish | dowse --matches --overlapping -e fish -e cat -e catfish",
         "0:cat\n0:catfish\n3:fish\n"),
    case("rows name the file and the pattern", "echo x OWL | tee a >b; dowse --matches -in owl a b",
         "a:1:2:owl\nb:1:2:owl\n"),
    case("occurrences of whole lines", r"printf 'ab\r\nabc\nab' | dowse --matches -x ab", "0:ab\n8:ab\n"),
    case("count by pattern over all files",
         r"printf 'buy now\nnow now\n' | tee a >b; dowse --count-by-pattern -e now -e free -e buy -e now a b",
         "6\tnow\n2\tbuy\n"),
    case("hex across a newline", r"printf 'ab\0\n\xffz' | dowse --hex '00 0A ff'", "2:00 0A ff\n"),
    case("a hex list with crlf", r"printf '1f8b\r\n\r\n' >p; gzip <p | dowse --hex -sf p", "0:1f8b\n"),
    case("utf16 inside binary",
         r"{ printf '\1\2'; echo 'an elk' | iconv -t UTF-16LE; echo elk; } | dowse --also-utf16 elk",
         "8:elk\n16:elk\n"),
    case("utf16 beyond the basic plane", "echo 'x 𐐀' | iconv -t UTF-16LE | dowse --also-utf16 -iw 𐐨",
         "4:𐐨\n"),
    case("around escapes", r"printf 'é\\\0elk\n\xff\33[2J' | dowse --matches --around 4 elk",
         "4:elk:é\\\\\\x00elk\\x0a\\xff\\x1b[\n"),
    case("around stops at the ends", "printf abc | dowse --hex --around 99 62", "1:62:abc\n"),
    case("around crosses chunks", "seq 100000 >t; dowse --matches --around 7 -e 34620 -e 34619 t",
         "196602:34619:\\x0a34618\\x0a34619\\x0a34620\\x0a\n"
         "196608:34620:\\x0a34619\\x0a34620\\x0a34621\\x0a\n"),
    case("binary files can be left out", r"printf 'a\0' >b; echo a >t; dowse --matches -Il a b t", "t\n"),
    case("ranges add up",
         "seq 999 >t; { dowse --byte-range 0:1001 5 t; dowse --byte-range 1001: 5 t; } | cmp - <(grep 5 t)"),
    case("json", r"printf 'x\nan elk\n' >t; dowse --json elk t | jq -c '[.file,.line,.begin,.end,.pattern]'",
         '["t",2,5,8,"elk"]\n'),
]


@pytest.mark.parametrize("script, stdout, status, stderr_has", MATCHING + INPUT + EXTRAS)
def test_script(tmp_path, script, stdout, status, stderr_has):
    shell(script, tmp_path).expect(stdout, status, stderr_has)


@pytest.mark.parametrize("arguments, cause", [
    ("", "no pattern"), ("-E a", "fixed"), ("-G a", "fixed"), ("--perl-regexp a", "fixed"),
    ("--hex 4g", "4g"), ("--hex 4d5", "4d5"), ("--hex -e -1", "-1"), ("--also-utf16 \udcff", "not UTF-8"),
    ("-A x a", "'x'"), ("-C -1 a", "-1"), ("-m 1k a", "'1k'"), ("-d re a", "recurse"), ("-D x a", "skip"),
    ("--binary-files=x a", "without-match"), ("--color=x a", "always"), ("--threads 0 a", "--threads"),
    ("--algorithm x a", "boyer-moore"), ("--encoding x-none a", "x-none"), ("-f gone", "gone: No such file"),
    ("--exclude-from gone a", "gone: No such file"), ("--byte-range 5 a", "A:B"),
    ("--byte-range 5:4 a", "less than 5"),
    ("--overlapping a", "needs --matches"), ("--around 1 a", "needs --matches"), ("--matches -v a", "-v"),
    ("--json -A1 a", "context"), ("--json -c a", "-c"), ("--hex --encoding latin1 00", "--encoding"),
])
def test_a_bad_command_line_names_its_fault(arguments, cause):
    run("dowse", *arguments.split(), stdin="a\n").expect(status=2, stderr_has=cause)
