package xmldoc

import (
	"testing"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
)

var foldF = Pruning{Fold: func(el *etree.Element) bool { return el.Tag == "f" }}

func TestUnfold(t *testing.T) {
	const file = "<r xmlns:p='urn:p'>\n<f><a/></f>\n<f>\n <p:b> </p:b>\n</f>\n<f><c>text</c></f></r>"
	doc, err := ParseBytes("in.xml", []byte(file), foldF, imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	folded := doc.Root.ChildElements()
	if len(folded) != 3 || len(folded[1].Child) > 0 {
		t.Fatalf("got %v", folded)
	}
	u := NewUnfolder(doc)
	if err := u.Unfold(folded[1]); err != nil || len(folded[1].Child) != 1 {
		t.Fatalf("got %v, %v", folded[1].Child, err)
	}
	b := folded[1].ChildElements()[0]
	if at := doc.Place(b); at.Line != 4 || at.Column != 2 || b.NamespaceURI() != "urn:p" || b.Text() != " " {
		t.Errorf("got %q in %s at %v", b.Text(), b.NamespaceURI(), at)
	}
	u.Fold(folded[1])
	if err := u.Unfold(folded[2]); err != nil {
		t.Fatal(err)
	}
	u.Keep()
	c := folded[2].ChildElements()[0]
	if len(folded[1].Child) > 0 || c.Text() != "text" || doc.Place(c).Line != 6 {
		t.Errorf("got %v, and %q at %v", folded[1].Child, c.Text(), doc.Place(c))
	}
}

func TestFoldedContentIsChecked(t *testing.T) {
	if _, err := ParseBytes("in.xml", []byte("<r><f><a></b></f></r>"), foldF, imf.Env{}); err == nil {
		t.Error("tags that do not match were taken")
	}
}
