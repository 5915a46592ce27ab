package validate_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/validate"
)

func checkPath(t *testing.T, path string, opt validate.Options) *validate.Report {
	t.Helper()
	r, err := validate.Path(t.Context(), path, opt, imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func save(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func openSchema(t *testing.T, content string) *validate.Schema {
	t.Helper()
	s, err := validate.OpenSchema(save(t, t.TempDir(), "schema.json", content))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestFaults(t *testing.T) {
	relay := func(t *testing.T, env imf.Env, path string, opt validate.Options) {
		for _, f := range checkPath(t, path, opt).Findings {
			env.Report(f)
		}
	}
	testkit.Faults(t, rule.Input, map[*rule.Rule]testkit.Fault{
		rule.InputUnchecked: func(t *testing.T, env imf.Env) {
			relay(t, env, testkit.Repo("samples", "stills", "dusk.png"), validate.Options{})
		},
		rule.InputSchema: func(t *testing.T, env imf.Env) {
			relay(t, env, testkit.Repo("samples", "ad-breaks.json"),
				validate.Options{Schema: openSchema(t, `{"required":["title"]}`)})
		},
	})
}

func TestSamplesPass(t *testing.T) {
	opt := validate.Options{Strict: true, Format: format.Options{Rate: imf.Rate{Num: 25, Den: 1}}}
	for name, kind := range map[string]string{
		"package": "package", "recut/CPL.xml": "cpl", "package/PKL.xml": "packingList", "chapters.xml": "xml",
		"ad-breaks.json": "json",
		"chapters.csv":   "csv", "camera.mxf": "mxf", "camera.tlc.xml": "tlc-xml", "labels.tlx.jsonl": "tlx",
	} {
		if r := checkPath(t, testkit.Repo("samples", name), opt); !r.Passed || r.Kind != kind {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestEverythingWeWritePasses(t *testing.T) {
	opt := format.Options{Rate: imf.Rate{Num: 25, Den: 1}}
	for _, sample := range []string{"camera.mxf", "labels.tlx.jsonl"} {
		doc, err := format.Read(t.Context(), testkit.Source(t, testkit.Repo("samples", sample)), opt, imf.Env{})
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range slices.DeleteFunc(format.All(),
			func(f format.Format) bool { return !f.CanWrite() || !f.CanRead() }) {
			var out bytes.Buffer
			if err := format.Write(t.Context(), &out, doc, f.Name, opt, imf.Env{}); err != nil {
				t.Fatal(err)
			}
			r, err := validate.Source(t.Context(), imf.NewSource(f.Name, out.Bytes()),
				validate.Options{Format: opt, Strict: true}, imf.Env{})
			if err != nil || !r.Passed {
				t.Errorf("%s: %+v, %v", sample, r, err)
			}
		}
	}
}

func TestDamageIsReportedOnce(t *testing.T) {
	src := testkit.Source(t, testkit.Repo("samples", "camera.mxf"))
	src.Size = 1500
	r, err := validate.Source(t.Context(), src, validate.Options{}, imf.Env{})
	if err != nil || r.Passed || len(r.Findings) != 1 || r.Findings[0].Code != "mxf-truncated" {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestCorpus(t *testing.T) {
	for _, pattern := range []string{"track-files/imf-*/*.mxf", "track-files/imf-*/manifest.xml"} {
		for _, path := range testkit.Glob(t, pattern) {
			if r := checkPath(t, path, validate.Options{}); len(r.Findings) > 0 {
				t.Errorf("%s: %v", path, r.Findings)
			}
		}
	}
	for name, passes := range map[string]bool{
		"imp/transkoder-2398-crlf": true, "imp/amberfin-24-prefixed": true, "imp/resolve-2398-supplemental-isxd": true,
		"imp/clipster-5994df-markers": false, "imp/gic-2398-two-cpls": false,
		"tlc/discontinuous.mxf": true, "tlc/st2134-8.7-discontinuous.xml": true, "tlc/st2134-8.6-ptp.xml": false,
		"dms1/scenes.mxf":        true,
		"dms1/scenes.regxml.xml": true, "track-files/timed-text/imf_timed_text.mxf": true,
	} {
		if r := checkPath(t, testkit.Corpus(t, name), validate.Options{}); r.Passed != passes {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

// repeated has the same fault in each of its events.
func repeated(t *testing.T, n int) string {
	var events []string
	for i := range n {
		events = append(events, fmt.Sprintf(`{"id":"<\u001b&,%d"}`, i))
	}
	return save(t, t.TempDir(), "a&b.json",
		`{"id":"urn:example:a","editRate":"25 1","objects":[],"events":[`+strings.Join(events, ",\n")+`]}`)
}

func TestRepeatsAreCounted(t *testing.T) {
	r := checkPath(t, repeated(t, 1000), validate.Options{})
	code := r.Findings[0].Code
	listed := slices.DeleteFunc(slices.Clone(r.Findings), func(f imf.Finding) bool { return f.Code != code })
	if r.Passed || len(listed) != 20 || r.Unlisted[0].Count != 980 || listed[19].Place.Line != 20 {
		t.Errorf("got %+v", r)
	}
	var out strings.Builder
	validate.WriteText(&out, r)
	s := out.String()
	if !strings.Contains(s, "and 980 more") || !strings.Contains(s, "FAILED") || strings.Contains(s, "\x1b") {
		t.Errorf("got %q", s)
	}
}

func TestStrictAndIgnore(t *testing.T) {
	path := save(t, t.TempDir(), "a.json", `{"id":"urn:example:a","editRate":"25 1","events":[]}`)
	r := checkPath(t, path, validate.Options{})
	if !r.Passed || r.Warnings != 1 {
		t.Fatalf("got %+v", r)
	}
	if checkPath(t, path, validate.Options{Strict: true}).Passed {
		t.Error("a warning passed a strict check")
	}
	r = checkPath(t, path, validate.Options{Strict: true, Ignore: []string{r.Findings[0].Code}})
	if !r.Passed || r.Warnings != 0 {
		t.Errorf("got %+v", r)
	}
	for _, code := range []string{"no-such-code", rule.InputUnchecked.Code} {
		if _, err := validate.Path(t.Context(), path, validate.Options{Ignore: []string{code}}, imf.Env{}); err == nil {
			t.Errorf("%s can be ignored", code)
		}
	}
}

func TestReportSaysWhatWasNotChecked(t *testing.T) {
	var out strings.Builder
	r := checkPath(t, testkit.Repo("samples", "package"), validate.Options{Package: imp.CheckOptions{NoHashes: true}})
	validate.WriteText(&out, r)
	s := out.String()
	if !r.HashesSkipped || !strings.Contains(s, "not checked: picture, sound") || !strings.Contains(s, "; hashes") {
		t.Errorf("got %s", s)
	}
}

func TestACheckThatCannotRunFails(t *testing.T) {
	schema := openSchema(t, `{}`)
	for _, c := range []struct {
		name string
		opt  validate.Options
	}{
		{"absent", validate.Options{}},
		{"chapters.xml", validate.Options{Profile: "DBC"}},
		{"chapters.xml", validate.Options{Schema: schema}},
		{"package", validate.Options{Schema: schema}},
		{"camera.mxf", validate.Options{Profile: "no such"}},
		{"labels.tlx.jsonl", validate.Options{Profile: "no such"}},
	} {
		r := checkPath(t, testkit.Repo("samples", c.name), c.opt)
		if r.Passed || !testkit.Findings(r.Findings).Has(rule.InputUnchecked) {
			t.Errorf("%+v: %+v", c, r)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := validate.Path(ctx, testkit.Repo("samples", "package"), validate.Options{}, imf.Env{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestSchema(t *testing.T) {
	dir := t.TempDir()
	save(t, dir, "count.json", "\ufeff"+`{"type":"integer"}`)
	schema, err := validate.OpenSchema(save(t, dir, "my schema.json",
		`{"properties":{"a b/c":{"items":{"$ref":"count.json"}}}}`))
	if err != nil {
		t.Fatal(err)
	}
	r := checkPath(t, save(t, dir, "house.json", "{\"a b/c\": [\n  1,\n  \"two\",\n  {}\n]}"),
		validate.Options{Schema: schema})
	if len(r.Findings) != 2 || r.Findings[0].Place.Line != 3 || r.Findings[0].Place.Column != 3 ||
		r.Findings[1].Place.Line != 4 {
		t.Errorf("got %v", r.Findings)
	}
	for content, want := range map[string]string{
		`{"$ref":"https://example.invalid/s.json"}`: "never fetched",
		`{"type":7}`: "not a usable JSON Schema",
		"{\n,}":      "bad.json:2:",
	} {
		_, err := validate.OpenSchema(save(t, dir, "bad.json", content))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", content, err)
		}
	}
}

func TestJUnit(t *testing.T) {
	var out bytes.Buffer
	bad := repeated(t, 30)
	err := validate.WriteJUnit(&out, checkPath(t, bad, validate.Options{}),
		checkPath(t, testkit.Repo("samples", "chapters.xml"), validate.Options{}))
	if err != nil {
		t.Fatal(err)
	}
	var got struct {
		Suites []struct {
			Name     string   `xml:"name,attr"`
			Tests    int      `xml:"tests,attr"`
			Failures []string `xml:"testcase>failure"`
		} `xml:"testsuite"`
	}
	if err := xml.Unmarshal(out.Bytes(), &got); err != nil {
		t.Fatal(err)
	}
	s := got.Suites
	if len(s) != 2 || s[0].Name != bad || !strings.Contains(s[0].Failures[0], "and 10 more") || s[1].Tests != 1 ||
		s[1].Failures != nil {
		t.Errorf("got %s", &out)
	}
}
