package xmlscan

import (
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/text"
)

// trace lists the tokens of a document as read through a window of some size.
func trace(doc string, window int, places bool) (string, error) {
	s := &Scanner{w: text.NewWindow("t", strings.NewReader(doc), window)}
	var b strings.Builder
	for {
		kind, err := s.Next()
		if err == io.EOF {
			return b.String(), nil
		} else if err != nil {
			return b.String(), err
		}
		if places {
			fmt.Fprintf(&b, "@%d:%d%v", s.Place().Line, s.Place().Column, s.Span())
		}
		switch kind {
		case Start:
			fmt.Fprintf(&b, "<%s|%s", s.Name().Space, s.Name().Local)
			for _, a := range s.Attrs() {
				fmt.Fprintf(&b, " %s|%s=%q", a.Name.Space, a.Name.Local, a.Value)
			}
			b.WriteString(">")
		case End:
			fmt.Fprintf(&b, "</%s>", s.Name().Local)
		case Text:
			fmt.Fprintf(&b, "%q", s.Text())
		}
	}
}

var wellFormed = []struct{ doc, want string }{
	{`<a/>`, `<|a></a>`},
	{
		"<?xml version='1.0' encoding=\"utf-8\" standalone='no' ?>\n<!DOCTYPE fcpxml>\n<!-- c --><a ></a >\n<?p x?>",
		`<|a></a>`,
	},
	{`<!DOCTYPE a PUBLIC "-//x" 'a[>.dtd'><a/>`, `<|a></a>`},
	{`<a>x<!-- - -->y<![CDATA[<&]]]]><?p?>&gt;&#65;&#x1F3AC;&amp;lt;</a>`, `<|a>"xy<&]]>A🎬&lt;"</a>`},
	{"<a>1\r\n2\r3\n&#13;<![CDATA[\r\n]]></a>", `<|a>"1\n2\n3\n\r\n"</a>`},
	{"<a b = 'x\r\ny\t\"&#10;>' c=\"'/\"/>", `<|a |b="x y \"\n>" |c="'/"></a>`},
	{`<a><![CDATA[]]><!----></a>`, `<|a></a>`},
	{`<a>]]<!---->></a>`, `<|a>"]]>"</a>`},
	{`<a xmlns="u" xmlns:p="v" p:x="1" x="2" xml:lang="de"><p:b xmlns:p="w"/><p:b/><a xmlns=""/><a/></a>`,
		`<u|a v|x="1" |x="2" ` + XMLNamespace + `|lang="de"><w|b></b><v|b></b><|a></a><u|a></a></a>`},
	{`<é·映>é</é·映>`, `<|é·映>"é"</é·映>`},
}

var malformed = []struct{ doc, want string }{
	{"", "t:1:1: there is no XML element"},
	{"hello", "t:1:1: text stands before"},
	{"<a>\r\n<b>é</c></a>", "t:2:5: </c> stands where </b> is due"},
	{"<a>\r\r<b>", "t:3:4: the XML ends before </b>"},
	{"<a></ab>", "</ab> stands where </a>"},
	{"<a></a b>", "is not closed"},
	{"<a", "ends inside"},
	{"</a>", "closes nothing"},
	{"<a/><a/>", "second root"},
	{"<a/>x", "text follows"},
	{"<a>R & D</a>", "t:1:6: & begins no reference"},
	{"<a>&nbsp;</a>", "&nbsp; is not one of"},
	{"<a>&#0;</a>", "no character"},
	{"<a>&#xD800;</a>", "no character"},
	{"<a>\x01</a>", "U+0001"},
	{"<a>\uffff</a>", "U+FFFF"},
	{"<a>\xff</a>", "not UTF-8"},
	{"<a>1 < 2</a>", "a name must stand here"},
	{"<a>]]></a>", "outside CDATA"},
	{"<a b=c/>", "no value in straight quotes"},
	{"<a b='<'/>", "< stands in an attribute"},
	{"<a b='1'c='2'/>", "out of place"},
	{"<a b='1' b='2'/>", "given twice"},
	{"<a xmlns:p='u' xmlns:q='u' p:b='1' q:b='2'/>", "given twice"},
	{"<p:a/>", `prefix "p" is not declared`},
	{"<a><b xmlns:p='u'><p:c></p:c></b><p:c></p:c></a>", `prefix "p" is not declared`},
	{"<a xmlns:p=''/>", "cannot stand for"},
	{"<a:b:c xmlns:a='u'/>", "not an XML name"},
	{"<1/>", "not an XML name"},
	{"<a><!-- -- --></a>", "two hyphens"},
	{"<![CDATA[x]]><a/>", "cannot stand here"},
	{"\n<?xml version='1.0'?><a/>", "not at the very start"},
	{"<?xml encoding='UTF-8'?><a/>", "declaration is malformed"},
	{"<?p=?><a/>", "instruction is malformed"},
	{"<!DOCTYPE><a/>", "DOCTYPE is malformed"},
	{"<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>", "&e; is not one of"},
}

func TestTokens(t *testing.T) {
	for _, c := range wellFormed {
		for window := 1; window <= len(c.doc)+1; window++ {
			if got, err := trace(c.doc, window, false); err != nil || got != c.want {
				t.Fatalf("%q, window %d: got %s, %v; want %s", c.doc, window, got, err, c.want)
			}
		}
	}
}

func TestMalformed(t *testing.T) {
	for _, c := range malformed {
		for window := 1; window <= len(c.doc)+1; window++ {
			_, err := trace(c.doc, window, false)
			if _, _, ok := text.Malformed(err); !ok || !strings.Contains(err.Error(), c.want) {
				t.Fatalf("%q, window %d: got %v, want %s", c.doc, window, err, c.want)
			}
		}
	}
}

func TestVerdictsOfXmllint(t *testing.T) {
	xmllint := testkit.Tool(t, "xmllint")
	passes := func(doc string) bool {
		cmd := exec.Command(xmllint, "--nonet", "--noout", "-")
		cmd.Stdin = strings.NewReader(doc)
		out, err := cmd.CombinedOutput() // namespace errors do not set its status
		return err == nil && !strings.Contains(string(out), "error :")
	}
	for _, c := range wellFormed {
		if !passes(c.doc) {
			t.Errorf("xmllint refuses %q", c.doc)
		}
	}
	for _, c := range malformed {
		if passes(c.doc) {
			t.Errorf("xmllint passes %q", c.doc)
		}
	}
}

func TestInternalSubset(t *testing.T) {
	_, err := trace(`<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>`, 64, false)
	if err == nil || !strings.Contains(err.Error(), "DOCTYPE with an internal subset") {
		t.Errorf("got %v", err)
	}
}

func TestPlaces(t *testing.T) {
	const doc = "<a>\r\n é<b/>\r<c></c></a>"
	const want = `@1:1{0 3}<|a>@1:4{3 8}"\n é"@2:3{8 12}<|b>@2:7{12 12}</b>@2:7{12 13}"\n"` +
		`@3:1{13 16}<|c>@3:4{16 20}</c>@3:8{20 24}</a>`
	for window := 1; window < len(doc); window++ {
		if got, err := trace(doc, window, true); err != nil || got != want {
			t.Fatalf("window %d: got %s, %v", window, got, err)
		}
	}
}

func TestLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("the inputs are large")
	}
	var attrs strings.Builder
	for i := range MaxAttrs + 1 {
		fmt.Fprintf(&attrs, " a%d=''", i)
	}
	for name, doc := range map[string]string{
		"depth":      strings.Repeat("<a>", source.MaxDepth+1),
		"text":       "<a>" + strings.Repeat("x", source.MaxToken+1) + "</a>",
		"attributes": "<a" + attrs.String() + "/>",
		"name":       "<" + strings.Repeat("a", MaxName+1) + "/>",
		"namespace":  "<a xmlns='" + strings.Repeat("a", MaxName+1) + "'/>",
	} {
		_, err := trace(doc, windowSize, false)
		if _, _, bad := text.Malformed(err); bad || err == nil || !strings.Contains(err.Error(), "past the limit") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestSkip(t *testing.T) {
	s := New("t", strings.NewReader("<a><b><b/>x</b><c/></a>"))
	s.Next()
	for _, want := range []string{"b", "c"} {
		s.Next()
		if err := s.Skip(); err != nil || s.Name().Local != want || s.Depth() != 1 {
			t.Fatalf("at %v, depth %d, %v; want the end of %s", s.Name(), s.Depth(), err, want)
		}
	}
}

func TestRoot(t *testing.T) {
	for head, want := range map[string]Name{
		"\n<?xml version='1.0'?><!-- <x> \xe9 --><p:a xmlns:p='u' b='\xe9'><cut": {"u", "a"},
		"<!DOCTYPE a [<!ENTITY e 'x'>]><a>":                                      {"", "a"},
		`{"a": "<a>"}`:                                                           {},
		"<!-- never closed <a>":                                                  {},
		"<a":                                                                     {},
		"<a b='>' xmlns='u'>":                                                    {"u", "a"},
	} {
		if got, ok := Root([]byte(head)); got != want || ok != (want != Name{}) {
			t.Errorf("%q: got %v, %v", head, got, ok)
		}
	}
}

func TestEscape(t *testing.T) {
	const s = "a<&>\"'\t\r\n]]>é\x00\xff"
	if got, want := string(AppendText(nil, s)), "a&lt;&amp;&gt;\"'\t&#xD;\n]]&gt;é\ufffd\ufffd"; got != want {
		t.Errorf("text: got %q", got)
	}
	if got := string(AppendAttr(nil, s)); got != "a&lt;&amp;&gt;&quot;'&#x9;&#xD;&#xA;]]&gt;é\ufffd\ufffd" {
		t.Errorf("attribute: got %q", got)
	}
	for s, ok := range map[string]bool{"\t\r\né\ufffd🎬": true, "\x1b": false, "\xff": false, "\ufffe": false} {
		if err := CheckText(s); (err == nil) != ok {
			t.Errorf("%q: got %v", s, err)
		}
	}
}

func BenchmarkScanner(b *testing.B) {
	doc := "<r xmlns='u' xmlns:p='v'>" +
		strings.Repeat("\n  <e>\n    <id>E1234</id>\n    <p:name k='v'>Scene 12, take 3</p:name>\n  </e>", 10_000) +
		"</r>"
	b.SetBytes(int64(len(doc)))
	b.ReportAllocs()
	for b.Loop() {
		s := New("t", strings.NewReader(doc))
		s.Next()
		if err := s.Skip(); err != nil {
			b.Fatal(err)
		}
	}
}
