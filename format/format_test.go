package format_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

var (
	pal      = imf.Rate{Num: 25, Den: 1}
	timeline = timecode.Timeline{Rate: pal, Start: timecode.Timecode{Frames: 900000, Base: 25}, Duration: 4500}
)

func sample(t testing.TB, name string) imf.Source {
	return testkit.Source(t, testkit.Repo("samples", name))
}

func read(t *testing.T, src imf.Source, opt format.Options) *simplescheme.Document {
	t.Helper()
	doc, err := format.Read(t.Context(), src, opt, imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// spans gives each event as "start-end".
func spans(t *testing.T, doc *simplescheme.Document) string {
	t.Helper()
	events, err := doc.Collect()
	if err != nil {
		t.Fatal(err)
	}
	var all []string
	for _, e := range events {
		all = append(all, e.Start.String()+"-"+e.End.String())
	}
	return strings.Join(all, " ")
}

const chapters = "0-250 250-1500 1500-3250 3250-4250 4250-4500"

func TestEveryWrittenFormatIsRecognisedAndKeepsItsTimes(t *testing.T) {
	opt := format.Options{Timeline: timeline}
	for _, f := range format.All() {
		if !f.CanWrite() || !f.CanRead() {
			continue
		}
		t.Run(f.Name, func(t *testing.T) {
			input, want, detected := "chapters.xml", chapters, f.Name
			switch {
			case f.Name == "mmc": // its chapters have no ends
				want = "0-0 250-250 1500-1500 3250-3250 4250-4250"
			case f.Name == "tlx":
				input, want = "labels.tlx.jsonl", "0-50 50-75"
			case strings.HasPrefix(f.Name, "tlc"):
				input, detected = "camera.tlc.xml", strings.Replace(f.Name, "tlc-mxf", "mxf", 1)
				want = "0-750 750-1875 1875-2500 2625-3625 3625-4500"
			}
			var out bytes.Buffer
			err := format.Write(t.Context(), &out, read(t, sample(t, input), opt), f.Name, opt, imf.Env{})
			if err != nil {
				t.Fatal(err)
			}
			src := imf.NewSource("no-extension", out.Bytes())
			if got, err := format.Detect(src); got.Name != detected {
				t.Fatalf("recognised as %q, %v", got.Name, err)
			}
			if got := spans(t, read(t, src, opt)); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}

func TestCorpusIsRecognised(t *testing.T) {
	t.Parallel()
	for pattern, want := range map[string]string{
		"track-files/imf-*/*.mxf":       "trackfile",
		"track-files/*/events.json":     "json",
		"track-files/*/*events*.xml*":   "xml",
		"mxf/*.mxf":                     "mxf",
		"tlc/st2134-*.xml":              "tlc-xml",
		"tlc/*.json":                    "tlc-json",
		"tlc/*.regxml.xml":              "tlc-regxml",
		"markers/*/*.edl":               "edl",
		"markers/*/*.srt":               "srt",
		"markers/*/*.vtt":               "vtt",
		"markers/*/*.otio":              "otio",
		"markers/*/*.fcpxml":            "fcpxml",
		"editors/xmeml-*":               "xmeml",
		"editors/avid-*.xml":            "avid-xml",
		"delivery/ebu-qc/*.xml":         "ebu-qc",
		"delivery/mmc/*.xml":            "mmc",
		"delivery/esam/*.xml":           "",
		"markers/premiere/*":            "premiere",
		"markers/pyscenedetect/*":       "scenedetect",
		"markers/made/spreadsheet.csv":  "csv",
		"cpl/*.xml":                     "",
		"licences/*":                    "",
		"track-files/*/*.png":           "",
		"track-files/*/*.expected.txt":  "",
		"track-files/*/*descriptor*xml": "",
	} {
		for _, path := range testkit.Glob(t, pattern) {
			got, err := format.Detect(testkit.Source(t, path))
			if got.Name != want || want == "" && !errors.Is(err, format.ErrUnknown) {
				t.Errorf("%s: got %q, %v; want %q", path, got.Name, err, want)
			}
		}
	}
}

func TestMXFGivesItsRichestTracks(t *testing.T) {
	for _, c := range []struct{ file, from, want string }{
		{"tlc/discontinuous.mxf", "", "0-119 121-238 242-360 360-478 478-486 486-600"},
		{"tlc/discontinuous.mxf", "timecode", "0-600"},
		{"dms1/scenes.regxml.xml", "", "0-240 200-200 300-600"},
		{"dms1/scenes.mxf", "", "0-240 200-200 300-600"},
		{"track-files/op1a-2997df/op1a_2997df.mxf", "", "0-5"},
		{"track-files/imf-json-23976/imf_json_23976.mxf", "", "0-48 48-240 240-1440"},
		{"track-files/upstream/test_2.mxf", "", "0-1 1-2"},
		{"track-files/upstream/test_6.mxf", "", "25-26 26-27"}, // the same document after a Filler of 25
	} {
		got := spans(t, read(t, testkit.Source(t, testkit.Corpus(t, c.file)), format.Options{From: c.from}))
		if got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestTimedTextIsNamed(t *testing.T) {
	src := testkit.Source(t, testkit.Corpus(t, "track-files/timed-text/imf_timed_text.mxf"))
	if _, err := format.Read(t.Context(), src, format.Options{}, imf.Env{}); !errors.Is(err, trackfile.ErrTimedText) {
		t.Errorf("got %v", err)
	}
}

var unknown = map[string]string{
	"<CompositionPlaylist/>": "the events command",
	" \r\n":                  "the file is empty",
	"PK\x03\x04rest":         "save the sheet as CSV",
	"\x89PNG\r\n\x00":        "binary data",
	"<notes/>":               `root element "notes"`,
	"<notes>\n</note>":       "f:2:",
	"{\n\"a\": 1,,}":         "f:2:",
	"chapters: [a, b]":       "option Scheme and option Rate",
	`{"house": "json"}`:      "option Scheme and option Rate",
}

func TestUnknownInputSaysWhatItIs(t *testing.T) {
	for data, want := range unknown {
		_, err := format.Detect(imf.NewSource("f", []byte(data)))
		if !errors.Is(err, format.ErrUnknown) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestUnknownInputIsOfferedOnlyAFormatThatReadsIt(t *testing.T) {
	for data, want := range map[string]string{
		"| TC | Note |\n| 00:00:05:00 | Hum |\n": "option From csv",
		"Bild,Titel\n25,A\n":                     "option StartColumn",
		"<notes/>":                               "export it in a format",
		"Dear all\n":                             "export it in a format",
	} {
		_, err := format.Detect(imf.NewSource("f", []byte(data)))
		offersFormat := strings.Contains(err.Error(), "option From")
		if !strings.Contains(err.Error(), want) || offersFormat != strings.Contains(want, "From") {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

// Whatever can be read must be fit to write as Simple Scheme or be refused,
// never to crash.
func FuzzRead(f *testing.F) {
	for data := range unknown {
		f.Add([]byte(data))
	}
	for _, name := range []string{"chapters.csv", "chapters.xml", "ad-breaks.json", "camera.mxf"} {
		data, _ := io.ReadAll(sample(f, name).Reader())
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := format.Read(t.Context(), imf.NewSource("f", data), format.Options{Timeline: timeline}, imf.Env{})
		var out bytes.Buffer
		if err != nil || format.Write(t.Context(), &out, doc, "json", format.Options{}, imf.Env{}) != nil {
			return
		}
		env, found := testkit.Env("")
		if s, err := simplescheme.Check(t.Context(), imf.NewSource("out", out.Bytes()), env); err == nil && !s.Valid {
			t.Errorf("wrote a document with faults: %v", *found)
		}
	})
}

func TestForFile(t *testing.T) {
	for name, want := range map[string]string{
		"a.XML": "xml", "a.tlc.xml": "tlc-xml", "a.b.vtt": "vtt", "a.txt": "", "a.mxf": "",
	} {
		if got, _ := format.ForFile(name); got.Name != want {
			t.Errorf("%s: got %q, want %q", name, got.Name, want)
		}
	}
}

func TestImagesComeOnlyFromTheListsFolder(t *testing.T) {
	outer := t.TempDir()
	dir := filepath.Join(outer, "lists")
	err := errors.Join(os.Mkdir(dir, 0o777), os.WriteFile(filepath.Join(outer, "secret.png"), []byte("x"), 0o666))
	if err != nil {
		t.Fatal(err)
	}
	os.Symlink("../secret.png", filepath.Join(dir, "link.png")) // without links the name is simply absent
	for _, image := range []string{"../secret.png", "link.png", filepath.Join(outer, "secret.png")} {
		src := imf.NewSource("list.csv", []byte("Start,Name,Image\n10:00:00:00,A,"+image+"\n"))
		doc, err := format.Read(t.Context(), src, format.Options{Timeline: timeline, Dir: dir}, imf.Env{})
		if err == nil && len(doc.Resources) > 0 {
			t.Errorf("%s was taken from outside the folder", image)
		}
	}
	doc := read(t, sample(t, "chapters.csv"), format.Options{Timeline: timeline, Dir: testkit.Repo("samples")})
	if !slices.ContainsFunc(doc.Resources, func(r imf.Resource) bool { return strings.HasSuffix(r.ID, "storm.png") }) {
		t.Errorf("resources: %v", doc.Resources)
	}
}

func TestCancelled(t *testing.T) {
	doc := read(t, sample(t, "chapters.xml"), format.Options{})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := format.Write(ctx, io.Discard, doc, "json", format.Options{}, imf.Env{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("Write: %v", err)
	}
	_, err = format.Read(ctx, sample(t, "chapters.xml"), format.Options{}, imf.Env{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("Read: %v", err)
	}
}

func TestConvertMovesADocumentAsReadDoes(t *testing.T) {
	list := imf.NewSource("list.csv", []byte("Start,End,Name\n10:00:04:00,10:00:06:00,A\n"))
	var document, moved bytes.Buffer
	opt := format.Options{Rate: pal, Start: "10:00:00:00"}
	testkit.NoError(t, format.Convert(t.Context(), &document, list, "xml", opt, imf.Env{}))

	env, found := testkit.Env("")
	opt = format.Options{Timeline: timeline, Start: "10:00:01:00"}
	testkit.NoError(t, format.Convert(t.Context(), &moved, imf.NewSource("a", document.Bytes()), "json", opt, env))
	got := spans(t, read(t, imf.NewSource("b", moved.Bytes()), format.Options{}))
	if got != "75-125" || found.Has(rule.StartUnused) {
		t.Errorf("got %s and %v, want 75-125: a second earlier than 100-150", got, *found)
	}
}

func TestConvertReportsAStartThatMovesNothing(t *testing.T) {
	for to, unused := range map[string]bool{"json": true, "csv": false} {
		env, found := testkit.Env(to)
		err := format.Convert(t.Context(), new(bytes.Buffer), sample(t, "chapters.xml"), to,
			format.Options{Start: "10:00:00:00"}, env)
		if err != nil || found.Has(rule.StartUnused) != unused {
			t.Errorf("to %s: got %v, %v", to, err, *found)
		}
	}
}
