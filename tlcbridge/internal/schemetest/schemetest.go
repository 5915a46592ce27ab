// Package schemetest helps to test the Event Schemes of labels.
package schemetest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// Text returns a document as it is written in a form.
func Text(t testing.TB, doc *simplescheme.Document, form simplescheme.Form) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := simplescheme.Write(&b, doc, form); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

// Through returns a document as it is after being written and read again.
func Through(t testing.TB, doc *simplescheme.Document, form simplescheme.Form) *simplescheme.Document {
	t.Helper()
	read, err := simplescheme.Read(imf.NewSource("events", Text(t, doc, form)), imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	return read
}

// Events returns all the events of a document.
func Events(t testing.TB, doc *simplescheme.Document) []simplescheme.Event {
	t.Helper()
	events, err := doc.Collect()
	if err != nil {
		t.Fatal(err)
	}
	return events
}

// frame admits any Simple Scheme document, and is strict about a scheme's fields.
const frame = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:s="%[1]s" targetNamespace="%[1]s">
  <import namespace="urn:imf-tev:scheme:%[2]s:1" schemaLocation="scheme.xsd"/>
  <element name="document"/><element name="event" type="s:holder"/><element name="object" type="s:holder"/>
  <complexType name="holder"><choice maxOccurs="unbounded">
    <any namespace="##targetNamespace" processContents="skip"/><any namespace="##other"/>
  </choice></complexType>
</schema>`

// Hold holds both forms of a document to the schemas of a scheme in docs/schemas.
func Hold(t *testing.T, doc *simplescheme.Document, scheme string) {
	t.Helper()
	base := testkit.Repo("docs", "schemas", scheme)
	schema, err := jsonschema.Compile(base + ".schema.json")
	var value any
	if err == nil {
		err = json.Unmarshal(Text(t, doc, simplescheme.JSON), &value)
	}
	if err == nil {
		err = schema.Validate(value)
	}
	if err != nil {
		t.Errorf("%#v", err)
	}

	xsd, err := os.ReadFile(base + ".xsd")
	if err != nil {
		t.Fatal(err)
	}
	lint := exec.Command(testkit.Tool(t, "xmllint"), "--nonet", "--noout", "--schema", "frame.xsd", "events.xml")
	lint.Dir = t.TempDir()
	for name, data := range map[string][]byte{
		"frame.xsd":  fmt.Appendf(nil, frame, simplescheme.Namespace, scheme),
		"scheme.xsd": xsd,
		"events.xml": Text(t, doc, simplescheme.XML),
	} {
		if err := os.WriteFile(filepath.Join(lint.Dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if out, err := lint.CombinedOutput(); err != nil {
		t.Errorf("xmllint: %v\n%s", err, out)
	}
}
