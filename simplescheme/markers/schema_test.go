package markers

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// schemaCases gives real output, which the schemas must accept, and then the
// same with a fault.
func schemaCases(t *testing.T, form simplescheme.Form, check func(text string) error) {
	opt := withStart(at25, "10:00:00:00")
	opt.Dir = openRoot(t, testkit.Repo("samples")).FS()
	doc, _ := read(t, inMemory("Start,Name,Comment,Colour,Kind,Image,2nd look?,Intended\n10:00:01:00,A,\"b\nc\",red,qc,stills/dusk.png,yes,yes\n10:00:02:00,,,,,,\n"), CSV, opt)
	var out bytes.Buffer
	if err := simplescheme.Write(&out, doc, form); err != nil {
		t.Fatal(err)
	}
	if err := check(out.String()); err != nil {
		t.Errorf("%v in\n%s", err, &out)
	}
	if check(strings.ReplaceAll(out.String(), "true", "maybe")) == nil {
		t.Error("an event that may be intended passes")
	}
	if check(strings.ReplaceAll(out.String(), "value", "worth")) == nil {
		t.Error("a further field without a value passes")
	}
}

func TestJSONSchema(t *testing.T) {
	schema, err := jsonschema.Compile(testkit.Repo("docs", "schemas", "markers.schema.json"))
	if err != nil {
		t.Fatal(err)
	}
	schemaCases(t, simplescheme.JSON, func(text string) error {
		var v any
		if err := json.Unmarshal([]byte(text), &v); err != nil {
			t.Fatal(err)
		}
		return schema.Validate(v)
	})
}

func TestXSD(t *testing.T) {
	xmllint, dir := testkit.Tool(t, "xmllint"), t.TempDir()
	own, err := os.ReadFile(testkit.Repo("docs", "schemas", "markers.xsd"))
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"markers.xsd": string(own),
		"simple.xsd":  simplescheme.XML.Schema(),
		"both.xsd": `<schema xmlns="http://www.w3.org/2001/XMLSchema"><import namespace="` + simplescheme.Namespace +
			`" schemaLocation="simple.xsd"/><import namespace="` + URI + `" schemaLocation="markers.xsd"/></schema>`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	schemaCases(t, simplescheme.XML, func(text string) error {
		cmd := exec.Command(xmllint, "--nonet", "--noout", "--schema", filepath.Join(dir, "both.xsd"), "-")
		cmd.Stdin = strings.NewReader(text)
		if out, err := cmd.CombinedOutput(); err != nil {
			return fmt.Errorf("%w: %s", err, out)
		}
		return nil
	})
}
