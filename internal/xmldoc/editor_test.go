package xmldoc

import (
	"testing"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
)

func mustParse(t *testing.T, text string) *Document {
	t.Helper()
	doc, err := Parse(imf.NewSource("test.xml", []byte(text)), imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func TestAppendThenRemove(t *testing.T) {
	for before, want := range map[string]string{
		"<r>\r\n\t<a/>\r\n</r>":          "<r>\r\n\t<a/>\r\n\t<n>\r\n\t\t<v>1\r\n&#xD;&lt;</v>\r\n\t</n>\r\n</r>",
		"<r><a/> </r>":                   "<r><a/><n><v>1\n&#xD;&lt;</v></n> </r>",
		"<r>\n <a/> <!-- a\n --> \n</r>": "<r>\n <a/> <!-- a\n --> \n <n>\n  <v>1\n&#xD;&lt;</v>\n </n>\n</r>",
		"<r>\n <a/>\n <b/></r>":          "<r>\n <a/>\n <n>\n  <v>1\n&#xD;&lt;</v>\n </n>\n <b/></r>",
		"<r>\n <a/></r>":                 "<r>\n <a/>\n <n>\n  <v>1\n&#xD;&lt;</v>\n </n></r>",
	} {
		doc, el := mustParse(t, before), etree.NewElement("n")
		el.CreateElement("v").SetText("1\n\r<")
		e := NewEditor(doc)
		e.Append(doc.Root, el)
		got, err := e.Text()
		if err != nil || string(got) != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
			continue
		}
		doc = mustParse(t, want)
		e = NewEditor(doc)
		e.Remove(doc.Root.SelectElement("n"))
		if got, err := e.Text(); err != nil || string(got) != before || doc.Root.FindElement("n/v").Text() != "1\n\r<" {
			t.Errorf("Remove gives %q, %v; want %q", got, err, before)
		}
	}
}

func TestRefusals(t *testing.T) {
	doc := mustParse(t, "<r><a>1</a></r>")
	a := doc.Root.SelectElement("a")
	for name, change := range map[string]func(*Editor){
		"overlap":             func(e *Editor) { e.Remove(a); e.SetText(a, "2") },
		"a control character": func(e *Editor) { e.SetText(a, "\x01") },
	} {
		e := NewEditor(doc)
		change(e)
		if got, err := e.Text(); err == nil {
			t.Errorf("%s gives %q", name, got)
		}
	}
}

func TestImportDeclaresWhatDiffers(t *testing.T) {
	from := mustParse(t,
		`<r xmlns:p="urn:p" xmlns:q="urn:q" xmlns:s="urn:s" xmlns:u="urn:u"><p:a s:t="q:x"><b/></p:a></r>`)
	to := mustParse(t, `<r xmlns="urn:d" xmlns:p="urn:other" xmlns:s="urn:s"></r>`)
	e := NewEditor(to)
	e.Append(to.Root, Import(from.Root.SelectElement("a"), to.Root))
	const want = `<r xmlns="urn:d" xmlns:p="urn:other" xmlns:s="urn:s">` +
		`<p:a s:t="q:x" xmlns:p="urn:p" xmlns:q="urn:q" xmlns=""><b/></p:a></r>`
	if got, err := e.Text(); err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}
