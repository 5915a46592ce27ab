package simplescheme

import (
	"bytes"
	_ "embed"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/jsonscan"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// A Form is one of the two ways of writing a document.
type Form string

// The forms.
const (
	XML  Form = "xml"  // A.3
	JSON Form = "json" // A.4
)

// MIMEType returns the type that a track file gives for the form, or "" if the
// form is not known.
func (f Form) MIMEType() string {
	switch f {
	case XML:
		return "text/xml"
	case JSON:
		return "application/json"
	}
	return ""
}

var (
	//go:embed schema/simple-scheme.xsd
	xmlSchema string

	//go:embed schema/simple-scheme.schema.json
	jsonSchema string
)

// Schema returns this project's XSD or JSON Schema of the form, for use with
// other tools, or "" if the form is not known. [Check] does not need it.
func (f Form) Schema() string {
	switch f {
	case XML:
		return xmlSchema
	case JSON:
		return jsonSchema
	}
	return ""
}

// standardNamespaces begins every namespace of ST 2067-206 and of its drafts.
const standardNamespaces = "http://www.smpte-ra.org/ns/2067-206/"

// Detect reports whether src is meant as a Simple Scheme document, and in which
// form. It may still be faulty.
func Detect(src imf.Source) (Form, bool) {
	enc, head, _ := text.Sniff(src) // Read explains an encoding that is not known
	form := formOf(head)
	var ok bool
	switch form {
	case XML:
		ok = hasDocumentRoot(head)
	case JSON:
		guess := bytes.Contains(head, []byte(`"editRate"`)) && bytes.Contains(head, []byte(`"events"`))
		ok = hasProperties(jsonscan.New(src.Name, enc.Reader(src)), guess)
	}
	if !ok {
		return "", false
	}
	return form, true
}

// hasDocumentRoot reports whether XML begins as a document. "document" is a common
// name, so a root in no namespace counts only if an editRate follows.
func hasDocumentRoot(head []byte) bool {
	root, _ := xmlscan.Root(head)
	switch {
	case root.Local != "document":
		return false
	case root.Space == "":
		return bytes.Contains(head, []byte("<editRate>"))
	}
	return strings.HasPrefix(root.Space, standardNamespaces)
}

// formOf tells the form from the first character of a text, or returns "".
func formOf(head []byte) Form {
	head = bytes.TrimLeft(head, xmlscan.Space)
	switch {
	case len(head) == 0:
	case head[0] == '<':
		return XML
	case head[0] == '{' || head[0] == '[':
		return JSON
	}
	return ""
}

// hasProperties reports whether a JSON object has two of editRate, objects and events,
// in any order. If the text breaks off first, it reports whether editRate was seen or
// the caller's guess is true.
func hasProperties(d *jsonscan.Decoder, guess bool) bool {
	if kind, _, _ := d.Next(); kind != '{' {
		return false
	}
	found := 0
	for {
		kind, name, err := d.Next()
		if kind == '}' && err == nil {
			return false
		}
		switch string(name) {
		case propRate:
			guess = true
			found++
		case propObjects, propEvents:
			found++
		}
		if found == 2 {
			return true
		}
		if err != nil || d.SkipValue() != nil {
			return guess
		}
	}
}
