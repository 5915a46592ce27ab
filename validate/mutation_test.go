package validate_test

import (
	"bytes"
	"encoding/xml"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/validate"
)

var everyElement = flag.Bool("every-element", false, "mutate every element of the corpus, which takes minutes")

// An element is where one stands in the text of its file.
type element struct {
	path                                 string // of names, from the root
	start, contentStart, contentEnd, end int
	hasChildren                          bool
}

// elementsOf uses the standard library, so that it shares no mistake with ours.
func elementsOf(t *testing.T, text string) []*element {
	var all, open []*element
	d := xml.NewDecoder(strings.NewReader(text))
	for {
		before := int(d.InputOffset())
		token, err := d.Token()
		if err == io.EOF {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			el := &element{path: token.Name.Local, start: before, contentStart: int(d.InputOffset())}
			if len(open) > 0 {
				parent := open[len(open)-1]
				parent.hasChildren = true
				el.path = parent.path + "/" + el.path
			}
			all, open = append(all, el), append(open, el)
		case xml.EndElement:
			el := open[len(open)-1]
			el.contentEnd, el.end = before, int(d.InputOffset())
			open = open[:len(open)-1]
		}
	}
}

type mutant struct{ what, text string }

// parts cuts an element into its name, its attributes and its content.
func (el *element) parts(text string) (name, attributes, content string) {
	tag := strings.TrimSuffix(text[el.start+1:el.contentStart-1], "/")
	name = strings.Fields(tag)[0]
	return name, tag[len(name):], text[el.contentStart:el.contentEnd]
}

// replaced writes the element anew.
func (el *element) replaced(text, name, attributes, content string) string {
	return text[:el.start] + "<" + name + attributes + ">" + content + "</" + name + ">" + text[el.end:]
}

// mutants removes, repeats and garbles an element.
func mutants(text string, el *element) []mutant {
	name, attributes, content := el.parts(text)
	garbled := "?% x"
	if el.hasChildren {
		garbled += content
	}
	return []mutant{
		{el.path + " removed", text[:el.start] + text[el.end:]},
		{el.path + " repeated", text[:el.end] + text[el.start:]},
		{el.path + " with garbled text", el.replaced(text, name, attributes, garbled)},
		{el.path + " with a garbled name", el.replaced(text, name+"x", attributes, content)},
	}
}

// rejectedByXMLLint runs xmllint once, and says for each mutant whether it fails.
func rejectedByXMLLint(t *testing.T, batch []mutant) []bool {
	dir := t.TempDir()
	defer os.RemoveAll(dir)
	args := []string{"--nonet", "--noout", "--schema", testkit.Corpus(t, "xsd", "imf-all.xsd")}
	for i, m := range batch {
		args = append(args, filepath.Base(save(t, dir, fmt.Sprintf("m%d.xml", i), m.text)))
	}
	cmd := exec.Command(testkit.Tool(t, "xmllint"), args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "XML_CATALOG_FILES="+testkit.Corpus(t, "xsd", "catalog.xml"))
	out, _ := cmd.CombinedOutput()
	if !bytes.Contains(out, []byte("m0.xml")) {
		t.Fatalf("xmllint did not run: %s", out)
	}
	rejected := make([]bool, len(batch))
	for i := range batch {
		rejected[i] = !bytes.Contains(out, fmt.Appendf(nil, "m%d.xml validates\n", i))
	}
	return rejected
}

// formRules are those that a fault against a schema draws.
var formRules = []*rule.Rule{
	rule.CPLMalformed, rule.CPLNotIMF, rule.CPLElementMissing, rule.CPLElementUnexpected, rule.CPLValue,
	rule.CPLAttribute, rule.CPLResourceType, rule.PackageXML, rule.PackageSchema, rule.PackageNamespace,
	rule.InputUnchecked,
}

// formFault returns our first error of form. Other errors do not count, since many
// a corpus file has some before it is mutated.
func formFault(t *testing.T, text string) (imf.Finding, bool) {
	r, err := validate.Source(t.Context(), imf.NewSource("m.xml", []byte(text)), validate.Options{}, imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range r.Findings {
		if slices.ContainsFunc(formRules, func(r *rule.Rule) bool { return r.Code == f.Code }) {
			return f, !r.Passed
		}
	}
	return imf.Finding{}, false
}

// requireAgreement wants an error wherever xmllint has one and, if exact, nowhere else.
func requireAgreement(t *testing.T, all []mutant, exact bool) (rejected int) {
	for batch := range slices.Chunk(all, 1000) {
		for i, isRejected := range rejectedByXMLLint(t, batch) {
			if isRejected {
				rejected++
			} else if !exact {
				continue
			}
			f, failed := formFault(t, batch[i].text)
			if isRejected && !failed {
				t.Errorf("%s: only xmllint fails it", batch[i].what)
			} else if failed && !isRejected {
				t.Errorf("%s: xmllint passes it, and we say %v", batch[i].what, f)
			}
		}
	}
	return rejected
}

// By default an element is mutated if it is the first of its path in its file. Within
// an essence descriptor, of which the schemas say nothing, it must be the first of
// its path in the corpus.
func TestMutatedCorpusFailsWheneverXMLLintDoes(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes some seconds")
	}
	var files, total, rejected int
	inCorpus := map[string]bool{}
	for _, name := range slices.Concat(testkit.Glob(t, "cpl/*.xml"), testkit.Glob(t, "imp/*/*.xml")) {
		src := testkit.Source(t, name)
		if kind, ok := imp.Detect(src); !ok || kind == imp.KindOPL {
			continue
		}
		data, _ := io.ReadAll(src.Reader())
		text := string(data)
		all := []mutant{{"unchanged", text}}
		inFile := map[string]bool{}
		for _, el := range elementsOf(t, text) {
			seen := inFile
			if strings.Contains(el.path, "/EssenceDescriptor/") && !strings.HasSuffix(el.path, "/Id") {
				seen = inCorpus
			}
			if *everyElement || !seen[el.path] {
				all = append(all, mutants(text, el)...)
			}
			seen[el.path] = true
		}
		t.Run(filepath.Base(name), func(t *testing.T) {
			requireAgreement(t, all[:1], true)
			rejected += requireAgreement(t, all[1:], false)
		})
		files++
		total += len(all) - 1
	}
	t.Logf("xmllint fails %d of %d mutants of %d files", rejected, total, files)
}

// The corpus leaves much of the schemas unused. These files use the rest, and
// each of their elements also loses, gains and garbles attributes.
func TestMutatedSamplesFailOnlyWhenXMLLintDoes(t *testing.T) {
	for _, name := range []string{"every-element.cpl.xml", "signed.pkl.xml", "signed.scm.xml"} {
		t.Run(name, func(t *testing.T) {
			text := readTestdata(t, name)
			all := []mutant{{"unchanged", text}}
			for _, el := range elementsOf(t, text) {
				all = append(all, mutants(text, el)...)
				all = append(all, attributeMutants(text, el)...)
			}
			if _, failed := formFault(t, text); failed {
				t.Fatal("the file fails as it is")
			}
			// We read a Sequence of any name as one, which the schema does not.
			isLax := func(m mutant) bool { return strings.Contains(m.what, "Sequence with a garbled name") }
			requireAgreement(t, slices.DeleteFunc(all, isLax), true)
		})
	}
}

func readTestdata(t *testing.T, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func attributeMutants(text string, el *element) []mutant {
	name, attributes, content := el.parts(text)
	with := func(what, attributes string) mutant {
		return mutant{el.path + " " + what, el.replaced(text, name, attributes, content)}
	}
	all := []mutant{with("with another attribute", attributes+` other="1"`)}
	for _, a := range strings.Fields(attributes) {
		key, _, _ := strings.Cut(a, "=")
		if !strings.HasPrefix(key, "xmlns") {
			all = append(all, with("without "+key, strings.Replace(attributes, a, "", 1)))
			all = append(all, with("with garbled "+key, strings.Replace(attributes, a, key+`="?% x"`, 1)))
		}
	}
	return all
}

func TestValuesFailOnlyWhenXMLLintDoes(t *testing.T) {
	const id = "urn:uuid:00000000-0000-4000-8000-00000000abcd"
	values := map[string][]string{
		"Id": {"", " " + id + "\n", strings.ToUpper(id), id[9:], id + "0", "urn:uuid:{" + id[9:] + "}", "<x/>"},
		"IssueDate": {"2026-01-31T09:00:00", "2026-01-31T24:00:00Z", "2026-01-31T24:00:01Z", "2026-01-31T9:00:00Z",
			"2026-02-30T09:00:00Z", "0000-01-01T00:00:00Z", "2026-01-31T09:00:00,5Z", "2026-01-31T09:00:00.5+14:00",
			"2026-01-31T09:00:00+14:01", "2026-01-31T09:00:60Z", "2026-01-31t09:00:00z", "2026-01-31T09:00:00Z\n"},
		"EditRate":             {" 25\t 1 ", "+25 01", "25 +1", "25/1", "25", "25 0", "25 1 1", "25\u00a01", "25.0 1"},
		"TotalRunningTime":     {"99:59:59", "1:00:00", "00:60:00", " 00:00:01", "3 min"},
		"TimecodeDropFrame":    {"0", " false ", "False", "f", ""},
		"TimecodeRate":         {"+25", "025", "0", "-25", "25.0"},
		"TimecodeStartAddress": {"10;00.00,00", "10:00:00", "30:00:00:00", "10:00:00:60", " 10:00:00:00", "1:00:00:00"},
		"Hash":                 {"", "QQ==", "QR==", "QQ", "Q Q = =", "QUI=", "QUJ="},
		"MaxCLL":               {"65535", "65536", "0", "-1", "+1", "0001", ""},
		"Agency": {"", "a b", "é", "%41", "%4", "100%", "a:b", "1a:b", "./1a:b", ":", "a#b#c", "a[1]", "a?[", "a#[",
			"http://[::1]/", "http://a:b/", "http://a:1/", "http://a:/", "http://a@b@c/", "//", "a:", `a\b`, "a://"},
		"ApplicationIdentification": {"", "a b", "a %"},
	}
	requireAgreement(t, withValues(t, values), true)

	// Versions of libxml2 differ on these.
	requireAgreement(t, withValues(t, map[string][]string{
		"IssueDate": {"\n2026-01-31T09:00:00Z", "2026-01-31T09:00:00\n"},
		"MaxCLL":    {" 1", "1 "},
	}), false)
}

// withValues gives the first element of each name each of its values in turn.
func withValues(t *testing.T, values map[string][]string) []mutant {
	text := readTestdata(t, "every-element.cpl.xml")
	var all []mutant
	for _, el := range elementsOf(t, text) {
		name, attributes, _ := el.parts(text)
		key := el.path[strings.LastIndex(el.path, "/")+1:]
		for _, value := range values[key] {
			all = append(all, mutant{
				fmt.Sprintf("%s as %q", el.path, value), el.replaced(text, name, attributes, value),
			})
		}
		delete(values, key)
	}
	if len(values) > 0 {
		t.Fatalf("the file lacks %v", values)
	}
	return all
}
