package imp

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/product"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// A draft is a list that is yet to be written: a new one, or the next state of an
// old one.
type draft struct {
	id        imf.ID
	namespace string
	assets    *etree.Element // takes new entries, in a Packing List or an ASSETMAP
	encode    func() ([]byte, error)
}

// newDraft begins a new list. It also returns the root element, which has only an Id so far.
func newDraft(name, namespace string, env imf.Env) (draft, *etree.Element) {
	root := etree.NewElement(name)
	root.CreateAttr("xmlns", namespace)
	d := draft{id: env.NewID(), namespace: namespace}
	d.encode = func() ([]byte, error) { return xmldoc.Marshal(root) }
	addChild(root, "Id", d.id.String())
	return d, root
}

// addChild appends an element with the prefix of its parent.
func addChild(parent *etree.Element, name, s string) *etree.Element {
	el := parent.CreateElement(name)
	el.Space = parent.Space
	if s != "" {
		el.SetText(s)
	}
	return el
}

func issueDate(env imf.Env) string { return env.Now().Format(time.RFC3339) }

// A credit is the title and the issuer that a new list states.
type credit struct {
	title, issuer string
}

func (c credit) annotate(parent *etree.Element, name string) {
	if c.title != "" {
		addChild(parent, name, c.title)
	}
}

func (c credit) issue(parent *etree.Element, env imf.Env) {
	addChild(parent, "IssueDate", issueDate(env))
	addChild(parent, "Issuer", cmp.Or(c.issuer, product.Name))
}

// renew gives the list a new Id, date and creator, and removes its signature. The
// rest of its text stays as it is, unless the editor is told otherwise.
func (l *list) renew(env imf.Env) (draft, *xmldoc.Editor) {
	root := l.doc.Root
	xml := xmldoc.NewEditor(l.doc)
	d := draft{id: env.NewID(), namespace: l.namespace}
	values := map[string]string{
		"Id":                   d.id.String(),
		"IssueDate":            issueDate(env),
		"Properties/IssueDate": issueDate(env), // of a sidecar map
		"Creator":              product.Creator(),
	}
	for path, s := range values {
		if el := root.FindElement(path); el != nil {
			xml.SetText(el, s)
		}
	}
	signature := slices.Concat(root.SelectElements("Signer"), root.SelectElements("Signature"))
	for _, el := range signature {
		xml.Remove(el)
	}
	if len(signature) > 0 {
		env.Report(rule.PackageUnsigned.At(l.doc.Place(root), "the new %s is not signed, as this one was", root.Tag))
	}
	d.encode = func() ([]byte, error) {
		text, err := xml.Text()
		return l.declareUTF8(text), err
	}
	return d, xml
}

// declareUTF8 corrects the XML declaration of the edited text, which is always UTF-8.
func (l *list) declareUTF8(text []byte) []byte {
	if declared := l.doc.Encoding.Declared; declared == "" || strings.EqualFold(declared, "UTF-8") {
		return text
	}
	encoding := regexp.MustCompile(`^([^>]*?encoding\s*=\s*["'])[^"'>]*`)
	return encoding.ReplaceAll(text, []byte("${1}UTF-8"))
}

// renewWithout renews a Packing List or an ASSETMAP without the assets that are gone, and
// returns how many it has left. Entries that are added to the draft follow those.
func (l *list) renewWithout(gone map[imf.ID]bool, env imf.Env) (d draft, left int) {
	d, xml := l.renew(env)
	old := l.doc.Root.SelectElement("AssetList")
	d.assets = etree.NewElement("AssetList")
	d.assets.Space = l.doc.Root.Space
	if old != nil { // a faulty list may lack it
		d.assets.Space = old.Space
		for _, el := range old.SelectElements("Asset") {
			if gone[idIn(el.SelectElement("Id"))] {
				xml.Remove(el)
			} else {
				left++
			}
		}
	}
	added := d.assets
	encodeEdited := d.encode
	d.encode = func() ([]byte, error) {
		if old != nil {
			xml.Append(old, added.ChildElements()...)
		} else {
			xml.Append(l.doc.Root, added)
		}
		return encodeEdited()
	}
	return d, left
}
