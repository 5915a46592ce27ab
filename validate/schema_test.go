package validate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/validate"
)

// against returns the report on a document that is held to a schema in dir.
func against(t *testing.T, dir, schema, document string) *validate.Report {
	t.Helper()
	s, err := validate.OpenSchema(save(t, dir, "schema.json", schema))
	if err != nil {
		t.Fatal(err)
	}
	return checkPath(t, save(t, dir, "document.json", document), validate.Options{Schema: s})
}

func TestSchemaJudgesNumbersOfAnySize(t *testing.T) {
	var many []string
	for i := range 1001 {
		many = append(many, fmt.Sprintf("1e%d", 20000+i))
	}
	for _, c := range []struct{ keywords, value, says string }{
		{`"minimum":0`, `1e9999999`, ""},
		{`"minimum":0`, `-1e9999999`, "found -1e9999999"},
		{`"maximum":1e1000`, `0.001E+99999999999999999999999`, "found 0.001E+99999999999999999999999"},
		{`"exclusiveMinimum":0,"maximum":1e-1000`, `1e-9999999`, ""},
		{`"type":"integer","multipleOf":1024`, `1.5e9999999`, ""},
		{`"multipleOf":3`, `1e9999999`, "not multipleOf"},
		{`"type":"integer"`, `1e-9999999`, "expected integer"},
		{`"const":0`, `0.0e9999999`, ""},
		{`"uniqueItems":true`, `[1e9999999,1e9999998]`, ""},
		{`"uniqueItems":true`, `[1e9999999,10e9999998]`, "are equal"},
		{`"minimum":0`, "0." + strings.Repeat("7", 2000), "past the limit of 1000 characters"},
		{`"minimum":0`, "[" + strings.Join(many, ",") + "]", "1000 different exponents"},
	} {
		r := against(t, t.TempDir(), `{"properties":{"n":{`+c.keywords+`}}}`, `{"n":`+c.value+`}`)
		if r.Passed != (c.says == "") || !strings.Contains(fmt.Sprint(r.Findings), c.says) {
			t.Errorf("%s of %.40s: got %v, want %q", c.keywords, c.value, r.Findings, c.says)
		}
	}
}

func TestUnusableSchemaSaysWhy(t *testing.T) {
	for schema, want := range map[string]string{
		`{"properties":{"id":{"pattern":"^(?!x)"}}}`:              "no lookahead",
		`{"properties":{"enum":{"pattern":"(a)\\1"}}}`:            "backreferences",
		`{"patternProperties":{"(?<=x)":{}}}`:                     "RE2",
		`{"minimum":1e9999999}`:                                   "bad.json: the exponent of 1e9999999",
		`{"$ref":"#"}`:                                            "loop",
		`{"$id":"https://example.invalid/a","$ref":"other.json"}`: "save it beside this one",
		`{"$ref":"#/x","x":{"minLength":"a"}}`:                    "JSON Schema",
	} {
		_, err := validate.OpenSchema(save(t, t.TempDir(), "bad.json", schema))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", schema, err, want)
		}
	}
}

func TestSchemaFindsTheFileBesideIt(t *testing.T) {
	dir := t.TempDir()
	save(t, dir, "the count.json", `{"$id":"urn:example:count","$defs":{"n":{"$ref":"whole.json"}}}`)
	save(t, dir, "whole.json", `{"$id":"https://example.invalid/other/whole.json","type":"integer"}`)
	for _, id := range []string{
		"https://example.invalid/v1/schema.json", "urn:example:schema", "elsewhere/schema.json",
	} {
		for _, ref := range []string{
			"the%20count.json#/$defs/n", "./whole.json", "https://example.invalid/other/whole.json",
		} {
			schema := fmt.Sprintf(`{"$id":%q,"properties":{"n":{"$ref":%q}}}`, id, ref)
			if r := against(t, dir, schema, `{"n":1}`); !r.Passed {
				t.Errorf("%s: got %v", schema, r.Findings)
			}
			r := against(t, dir, schema, `{"n":"one"}`)
			if !strings.Contains(fmt.Sprint(r.Findings), "expected integer") {
				t.Errorf("%s: got %v", schema, r.Findings)
			}
		}
	}
	if r := against(t, dir, `{"const":{"$ref":"whole.json"}}`, `{"$ref":"whole.json"}`); !r.Passed {
		t.Errorf("data was taken for a reference: %v", r.Findings)
	}
	_, err := validate.OpenSchema(save(t, dir, "schema.json", `{"$ref":"https://example.invalid/another/whole.json"}`))
	if err == nil {
		t.Error("a file was taken for a schema that has only its name")
	}
}
