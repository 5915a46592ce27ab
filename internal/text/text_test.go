package text

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

const latin1 = `<?xml version="1.0" encoding="iso-8859-1"?>`

func declaring(name string) string { return `<?xml version="1.0" encoding="` + name + `"?>` }

var saved = []struct{ bytes, text, name string }{
	{"", "", "UTF-8"},
	{"Größe\r\n", "Größe\r\n", "UTF-8"},
	{"\xef\xbb\xbfa", "a", "UTF-8"},
	{"\xff\xfea\x00\xf6\x00\x3c\xd8\xac\xdf", "aö🎬", "UTF-16"},
	{"\xfe\xff\x00a\x00\xf6", "aö", "UTF-16"},
	{"a\x00b\x00\xf6\x00", "abö", "UTF-16LE"},
	{"\x00a\x00b\x00\xf6", "abö", "UTF-16BE"},
	{"Gr\xf6\xdfe \x80", "Größe €", "windows-1252"},
	{"\x84Fu\xdf\x93", "„Fuß“", "windows-1252"},
	{
		"\xab\xa0\xe9t\xe9\xa0\xbb a\xe7\xe3o \xfe\xfd\xf0ing \x97\x97\x97\x97 \x83/2",
		"«\u00a0été\u00a0» ação þýðing ———— ƒ/2", "windows-1252",
	},
	{"CAF\xc9\xa0: d\xe9j\xe0\x85\x94", "CAFÉ\u00a0: déjà…”", "windows-1252"},
	{latin1 + "\xe9", latin1 + "é", "ISO-8859-1"},
	{latin1 + "é", latin1 + "é", "UTF-8"},
	{latin1 + "e", latin1 + "e", "ISO-8859-1"},
	{"\xef\xbb\xbf" + latin1 + "é", latin1 + "é", "UTF-8"},
	{`<?xml version="1.0" encoding="UTF-16"?>é`, `<?xml version="1.0" encoding="UTF-16"?>é`, "UTF-8"},
	{declaring("Shift_JIS") + "\x91\xe6\x88\xea", declaring("Shift_JIS") + "第一", "Shift_JIS"},
	{declaring("Shift_JIS") + "第一章", declaring("Shift_JIS") + "第一章", "UTF-8"},
	{declaring("GB2312") + "第一章节", declaring("GB2312") + "第一章节", "UTF-8"},
	{declaring("GBK") + "\xcd\xbc", declaring("GBK") + "图", "GBK"}, // UTF-8 by chance
	{declaring("GB18030") + "\x84\x31\xa4\x37", declaring("GB18030") + "\ufffd", "GB18030"},
	{"\xff\xfe\x00\x00\xfd\xff\x00\x00", "\ufffd", "UTF-32"},
	{strings.Repeat("a", 256<<10-1) + "映像", strings.Repeat("a", 256<<10-1) + "映像", "UTF-8"},
}

func TestReadAll(t *testing.T) {
	for _, c := range saved {
		env, found := testkit.Env("")
		got, enc, err := ReadAll(imf.NewSource("f", []byte(c.bytes)), env)
		if err != nil || string(got) != c.text || enc.Name != c.name {
			t.Errorf("%.40q: got %.40q as %s, %v", c.bytes, got, enc.Name, err)
		}
		if found.Has(rule.EncodingAssumed) != (c.name == "windows-1252") {
			t.Errorf("%.40q: reported %v", c.bytes, *found)
		}
		if back, err := enc.Encode(got); string(back) != c.bytes {
			t.Errorf("%.40q: encodes as %.40q, %v", c.bytes, back, err)
		}
	}
}

func TestReadAllRefuses(t *testing.T) {
	for data, want := range map[string]string{
		"é\r\n\xe9\n":                                                   "f:2: the text is partly UTF-8",
		"a\n\xc3\xeb\xe0\xe2\xe0 1":                                     "f:2: the text is neither", // Windows-1251
		"\x83^\x83C\x83g\x83\x8b":                                       "f:1: the text is neither", // Shift JIS
		"\x91\xe6\x88\xea\x8f\xcd":                                      "f:1: the text is",
		declaring("Shift_JIS") + "\r\n\x91\xe6\r\n\xff\xfe":             "f:3: the text claims to be Shift_JIS",
		declaring("EUC-KR") + "\n\xb0":                                  "f:2: the text claims to be EUC-KR",
		declaring("GB18030") + "\xff":                                   "f:1: the text claims to be GB18030",
		declaring("windows-1252") + strings.Repeat("\n", 9000) + "\x81": "f:9001: the text claims to be windows-1252",
		declaring("ISO-8859-7") + "\xd2.":                               "f:1: the text claims to be ISO-8859-7",
		"\xff\xfe\x00\x00\x00\x00\x11\x00":                              "f:1: the text claims to be UTF-32",
		"fa\x8dade":                                                     "f:1: the text is neither", // Mac OS Roman
		"\xff\xfea\x00b":                                                "f: byte 4: the UTF-16 text is cut",
		"\xff\xfe\x3c\xd8a\x00":                                         "f: byte 4: the UTF-16 text is cut",
		`<?xml version="1.0" encoding="x"?>`:                            `f:1: the encoding "x" is not known`,
	} {
		_, _, err := ReadAll(imf.NewSource("f", []byte(data)), imf.Env{})
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
	_, _, err := ReadAll(imf.Source{Size: source.MaxText + 1}, imf.Env{})
	if err == nil || !strings.Contains(err.Error(), "128 MiB") {
		t.Errorf("past the limit: got %v", err)
	}
}

func FuzzReadAll(f *testing.F) {
	for _, c := range saved[:len(saved)-1] {
		f.Add([]byte(c.bytes))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if got, _, err := ReadAll(imf.NewSource("f", data), imf.Env{}); err == nil && !utf8.Valid(got) {
			t.Errorf("%q gives %q", data, got)
		}
	})
}

func TestPrintable(t *testing.T) {
	if got, want := Printable("é\x1b[2J\n\u202e\u009b"), `é\x1b[2J\n\u202e\u009b`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNames(t *testing.T) {
	names := Names{}
	names.Reserve("ASSETMAP.xml")
	for _, c := range [][2]string{
		{"assetmap.XML", "assetmap-2.XML"},
		{"../../etc/passwd", "_._etc_passwd"},
		{`C:\a b.png`, "C__a_b.png"},
		{"..", "_"},
		{"nul.txt", "_nul.txt"},
		{"-rf", "rf"},
		{"RF", "RF-2"},
		{"rf-3", "rf-3"},
		{"rf", "rf-4"},
		{strings.Repeat("x", 300) + ".png", strings.Repeat("x", 76) + ".png"},
	} {
		if got := names.Take(c[0]); got != c[1] {
			t.Errorf("%.20q: got %q, want %q", c[0], got, c[1])
		}
	}
}
