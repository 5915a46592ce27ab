package validate_test

import (
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/validate"
)

func FuzzSchema(f *testing.F) {
	f.Add(`{"properties":{"n":{"minimum":0,"multipleOf":0.5}}}`, `{"n":-1.50e9999999}`)
	f.Add(`{"$id":"urn:a","items":{"$ref":"b.json#"},"patternProperties":{"^a":{}}}`, `[0e0,{"a":1E-5}]`)
	f.Fuzz(func(t *testing.T, schema, document string) {
		fsys := fstest.MapFS{"a.json": {Data: []byte(schema)}, "b.json": {Data: []byte(`{"uniqueItems":true}`)}}
		s, err := validate.OpenSchemaFS(fsys, "a.json")
		if err != nil {
			return
		}
		r, err := validate.Source(t.Context(), imf.NewSource("d.json", []byte(document)),
			validate.Options{Schema: s}, imf.Env{})
		if err != nil || r.Passed != (r.Errors == 0) {
			t.Errorf("got %+v and %v", r, err)
		}
	})
}

func FuzzPackageXML(f *testing.F) {
	names, _ := filepath.Glob(filepath.Join("testdata", "*.xml"))
	for _, name := range names {
		data, _ := os.ReadFile(name)
		f.Add(string(data))
	}
	f.Add(`<OutputProfileList><Id/><CompositionPlaylistId>x</CompositionPlaylistId></OutputProfileList>`)
	f.Fuzz(func(t *testing.T, text string) {
		if r := checkText(t, text, validate.Options{}); r.Passed != (r.Errors == 0) {
			t.Errorf("got %+v", r)
		}
	})
}
