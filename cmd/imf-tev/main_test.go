package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

// TestMain lets a test start this binary as the program, to send it signals.
func TestMain(m *testing.M) {
	if os.Getenv("IMF_TEV_AS_PROGRAM") != "" {
		main()
	}
	m.Run()
}

// inScratch moves the test to a new folder that holds a copy of the samples.
func inScratch(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.NoError(t, os.CopyFS("samples", os.DirFS(testkit.Repo("samples"))))
}

var word = regexp.MustCompile(`'[^']*'|\S+`)

func split(line string) []string {
	args := word.FindAllString(line, -1)
	for i := range args {
		args[i] = strings.Trim(args[i], "'")
	}
	return args
}

type outcome struct {
	status         int
	stdout, stderr string
}

var unspelt = regexp.MustCompile(`\boption [A-Z]\w*`)

func try(t *testing.T, stdin, line string) outcome {
	var stdout, stderr bytes.Buffer
	status := run(t.Context(), split(line), strings.NewReader(stdin), &stdout, &stderr)
	if leak := unspelt.FindString(stdout.String() + stderr.String()); leak != "" {
		t.Errorf("imf-tev %s says %q and not its flag", line, leak)
	}
	return outcome{status, stdout.String(), stderr.String()}
}

// must runs a command that has to succeed, and returns its standard output.
func must(t *testing.T, line string) string {
	t.Helper()
	o := try(t, "", line)
	if o.status != exitDone {
		t.Fatalf("imf-tev %s: exit %d\n%s%s", line, o.status, o.stdout, o.stderr)
	}
	return o.stdout
}

func mustJSON[T any](t *testing.T, line string) (v T) {
	t.Helper()
	if err := json.Unmarshal([]byte(must(t, line)), &v); err != nil {
		t.Fatalf("imf-tev %s: %v", line, err)
	}
	return v
}

// tells requires a command to end with a status, and its output to hold the phrases.
func tells(t *testing.T, line string, status int, phrases ...string) {
	t.Helper()
	o := try(t, "", line)
	if o.status != status {
		t.Errorf("imf-tev %s: exit %d\n%s", line, o.status, o.stderr)
	}
	says(t, o.stdout+o.stderr, phrases...)
}

// says requires text to hold each phrase, however its columns are padded.
func says(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), phrase) {
			t.Errorf("no %q in:\n%s", phrase, text)
		}
	}
}

func save(t *testing.T, name, content string) {
	t.Helper()
	testkit.NoError(t, os.WriteFile(name, []byte(content), 0o666))
}

// tree returns the content of every file below dir.
func tree(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		data, _ := fs.ReadFile(os.DirFS(dir), name)
		files[name] = string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestRefusalsLeaveNothing(t *testing.T) {
	inScratch(t)
	save(t, "near.json", `{"id":"urn:example:a","editRate":"25/1","events":[]}`)
	save(t, "late.csv", "Start,Name\n01:00:05:00,A\n")
	save(t, "taken.xml", "mine")
	must(t, "wrap samples/chapters.xml -o whole.mxf")
	whole := tree(t, ".")["whole.mxf"]
	save(t, "cut.mxf", whole[:len(whole)-900])
	before := tree(t, ".")
	for _, c := range []struct {
		line   string
		status int
		says   string
	}{
		{"ad", exitUsage, "Did you mean this? add"},
		{"add samples/package", exitUsage, "add needs PACKAGE INPUT"},
		{"info a b", exitUsage, `"b" is one too many`},
		{"add samples/package samples/chapters.csv", exitUsage, "give -o DIR"},
		{"add samples/package samples/chapters.csv -o x --in-place", exitUsage, "not both"},
		{"add samples/package samples/chapters.csv -o x --sequence odd", exitUsage, "media, generic or an element"},
		{"remove samples/package -o x", exitUsage, "remove needs --track"},
		{"unwrap whole.mxf -o -", exitUsage, "a folder cannot"},
		{"add samples/package samples/chapters.csv -o -", exitUsage, "a folder cannot"},
		{"wrap samples/chapters.xml", exitUsage, "wrap needs --output"},
		{"wrap samples/chapters.xml -o x --duration 0", exitUsage, "positive"},
		{"convert samples/chapters.xml --rate fast", exitUsage, "is not a rate"},
		{"convert samples/chapters.xml --start noon", exitUsage, "is not a timecode"},
		{"convert samples/chapters.xml --to fcpxml", exitUsage, "choose from xml, json"},
		{"convert samples/chapters.xml -o x.mxf", exitUsage, "use wrap"},
		{"events samples/chapters.xml --at soon", exitUsage, "is not a time"},
		{"events samples/chapters.xml --track events", exitUsage, "apply to a package"},
		{"validate samples/package --ignore nothing", exitUsage, "not a finding code"},
		{"dump whole.mxf --json --regxml", exitUsage, "--json or --regxml, not both"},

		{"add absent samples/chapters.csv -o x", exitInput, "absent: "},
		{"add samples/package absent.csv -o x", exitInput, "absent.csv: "},
		{"add samples/package samples/stills/dusk.png -o x", exitInput, "binary data"},
		{"add samples/package late.csv -o x/y", exitInput, "--start 01:00:00:00"},
		{"add samples/package samples/chapters.csv -o samples", exitInput, "--force"},
		{"events samples/package", exitInput, "Timed Events track"},
		{"convert samples/chapters.csv -o x.xml", exitInput, "--rate"},
		{"convert samples/chapters.xml -o taken.xml", exitInput, "--force"},
		{"convert samples/chapters.xml -o x.fcpxml", exitInput, "can only be read"},
		{"convert near.json -o near.json --force", exitInput, "this is the input"},
		{"validate samples/ad-breaks.json --schema near.json -o near.json --force", exitInput, "this is the input"},
		{"wrap samples/chapters.xml --resource a=taken.xml -o taken.xml --force", exitInput, "this is the input"},
		{
			"wrap samples/chapters.xml --resources samples/stills -o samples/stills/dusk.png --force",
			exitInput, "this is the input",
		},
		{"wrap samples/chapters.csv --rate 25 -o samples/stills/dusk.png --force", exitInput, "this is the input"},
		{"events ''", exitInput, "a path on the command line is empty"},
		{"add samples/package samples/chapters.csv -o x --with ''", exitInput, "a path on the command line is empty"},
		{"wrap near.json -o x.mxf", exitInput, "convert"},
		{"unwrap cut.mxf -o x", exitInput, "cut.mxf"},
		{"dump cut.mxf", exitInput, "cut.mxf: byte"},
		{"validate samples/chapters.xml cut.mxf", exitInput, "cut.mxf: FAILED"},
		{"validate near.json --strict", exitInput, "near.json:1:"},
	} {
		o := try(t, "", c.line)
		if o.status != c.status {
			t.Errorf("%s: exit %d, want %d", c.line, o.status, c.status)
		}
		says(t, o.stdout+o.stderr, c.says)
		if !maps.Equal(tree(t, "."), before) {
			t.Fatalf("%s changed the folder", c.line)
		}
	}
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestUnwrittenResultIsAFailure(t *testing.T) {
	inScratch(t)
	for _, command := range []string{"convert", "events", "events --json", "info", "validate", "dump", "wrap -o -"} {
		var stderr bytes.Buffer
		status := run(t.Context(), split(command+" samples/camera.mxf"), nil, brokenWriter{}, &stderr)
		if status != exitInput {
			t.Errorf("%s: exit %d", command, status)
		}
		says(t, stderr.String(), "no space left")
	}
}

func TestVersionAndCompletion(t *testing.T) {
	says(t, must(t, "--version"), "imf-tev ")
	says(t, must(t, "completion bash"), "__start_imf-tev")
	says(t, must(t, "__complete convert --to ''"), "tlc-json", "ffmetadata")
	says(t, must(t, "__complete validate --ignore ''"), "input-schema")
}
