package simplescheme

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// verdicts returns documents of a form, each with whether Check finds nothing
// that a schema could express. They are the variants and their mended forms, and
// the good document with every one of some odd texts in each property.
func verdicts(t *testing.T, form Form, beyond ...*rule.Rule) map[string]bool {
	var docs []string
	for _, v := range variants() {
		docs = append(docs, v.doc)
		if v.outcome != refused {
			docs = append(docs, mustConvert(t, v.doc, form))
		}
	}
	for _, odd := range []string{"", " ", "0", "00", "-0", "1", "-1", "+1", "1 ", "1 1", "1 01", "0 1", "1 1 1", "1.0",
		"1e1", "0x1", "١", "a,b", "a:b", "a:", ":b", "a:b c", "a+1.-:é", "é:b", "1\u00a01"} {
		for _, old := range []string{"urn:doc", "25 1", "-5", "B"} {
			docs = append(docs, edit(goodXML, old, odd), edit(goodJSON, old, odd))
		}
	}
	verdicts := map[string]bool{}
	for _, doc := range docs {
		sum, found := check(t, doc)
		if sum.Form == form && !slices.ContainsFunc(beyond, found.Has) {
			verdicts[doc] = len(found) == 0
		}
	}
	return verdicts
}

// xmllint returns its verdict on each document against our XSD.
func xmllint(t *testing.T, docs []string) []bool {
	dir := t.TempDir()
	args := []string{"--nonet", "--noout", "--schema"}
	for i, text := range append([]string{XML.Schema()}, docs...) {
		args = append(args, fmt.Sprintf("f%d", i))
		testkit.NoError(t, os.WriteFile(filepath.Join(dir, args[len(args)-1]), []byte(text), 0o666))
	}
	cmd := exec.Command(testkit.Tool(t, "xmllint"), args...)
	cmd.Dir = dir
	out, _ := cmd.CombinedOutput() // it fails if any document does
	passed := make([]bool, len(docs))
	for i := range docs {
		passed[i] = strings.Contains(string(out), fmt.Sprintf("f%d validates", i+1))
	}
	return passed
}

func TestXSDAgreesWithCheck(t *testing.T) {
	want := verdicts(t, XML, rule.DocEndBeforeStart, rule.DocEncodingDeclaration, rule.DocMapping)
	var docs []string
	for doc := range want {
		docs = append(docs, doc)
	}
	for i, passed := range xmllint(t, docs) {
		if passed != want[docs[i]] {
			t.Errorf("xmllint says %v, Check %v, of\n%s", passed, !passed, docs[i])
		}
	}
}

func TestJSONSchemaAgreesWithCheck(t *testing.T) {
	schema, err := jsonschema.CompileString("schema.json", JSON.Schema())
	testkit.NoError(t, err)
	for doc, want := range verdicts(t, JSON, rule.DocEndBeforeStart, rule.DocIDDuplicate, rule.DocLookalike,
		rule.DocJSONEncoding, rule.DocMalformed) {
		var value any
		testkit.NoError(t, json.Unmarshal([]byte(doc), &value))
		if err := schema.Validate(value); (err == nil) != want {
			t.Errorf("the schema says %v, Check %v, of\n%s", err, want, doc)
		}
	}
}
