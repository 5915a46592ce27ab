package xmldoc

import (
	"strings"
	"testing"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
)

func parse(text string) (*Document, error) {
	return Parse(imf.NewSource("t.xml", []byte(text)), imf.Env{})
}

func TestParse(t *testing.T) {
	d, err := parse("\ufeff<a xmlns='u' xmlns:p='v'>\r\n <p:b p:k='1'>x<!-- c -->&amp;y</p:b ><c/></a>")
	if err != nil {
		t.Fatal(err)
	}
	b, c := d.Root.ChildElements()[0], d.Root.ChildElements()[1]
	if b.NamespaceURI() != "v" || b.Text() != "x&y" || b.Attr[0].NamespaceURI() != "v" || c.NamespaceURI() != "u" {
		t.Errorf("got %+v and %+v", b, c)
	}
	if got := d.Place(b).String(); got != "t.xml:2:2" {
		t.Errorf("place %s", got)
	}
	for el, want := range map[*etree.Element]string{
		b: "<p:b p:k='1'>|x<!-- c -->&amp;y|</p:b >", c: "<c/>||", nil: "||",
	} {
		s, input := d.span(el), string(d.Text)
		got := input[s.start:s.contentStart] + "|" + input[s.contentStart:s.contentEnd] + "|" +
			input[s.contentEnd:s.end]
		if got != want {
			t.Errorf("span %s, want %s", got, want)
		}
	}
}

func TestParseMalformed(t *testing.T) {
	for input, want := range map[string]string{"<a>\n</b>": "t.xml:2:1", "<a>é\n\xe9</a>": "t.xml:2"} {
		_, err := parse(input)
		if at, _, ok := text.Malformed(err); !ok || at.String() != want {
			t.Errorf("%q: got %v, want it at %s", input, err, want)
		}
	}
}

func TestNodeLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("the inputs are large")
	}
	const attrs = "abcdefghijklmnopqrstuvwxy"
	tag := "<e " + strings.Join(strings.Split(attrs, ""), "='' ") + "=''/>"
	_, err := parse("<r>" + strings.Repeat(tag, maxNodes/len(attrs)) + "</r>")
	if err == nil || !strings.Contains(err.Error(), "past the limit") {
		t.Errorf("got %v", err)
	}
}

func TestMarshal(t *testing.T) {
	d, err := parse("<p:a xmlns:p='u' k='&#10;&quot;'>\t<b> &#13;</b><c>x<d><e/></d></c><f><g/></f></p:a>")
	if err != nil {
		t.Fatal(err)
	}
	const want = `<?xml version="1.0" encoding="UTF-8"?>
<p:a xmlns:p="u" k="&#xA;&quot;">
  <b> &#xD;</b>
  <c>x<d><e/></d></c>
  <f>
    <g/>
  </f>
</p:a>
`
	if got, err := Marshal(d.Root); err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
	d.Root.SelectElement("b").SetText("\x00")
	if _, err := Marshal(d.Root); err == nil || !strings.Contains(err.Error(), "U+0000") {
		t.Errorf("a NUL: got %v", err)
	}
	if _, err := Marshal(etree.NewElement("a b")); err == nil {
		t.Error("a name with a space passes")
	}
}
