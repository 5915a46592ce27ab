package markers

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
)

func TestWrittenText(t *testing.T) {
	// The first line of Premiere's own export, markers/premiere/chapters-en.csv in the corpus.
	const headings = "Marker Name\tDescription\tIn\tOut\tDuration\tMarker Type\t"
	doc := document(fps2997, event("1800", "17982",
		Marker{Name: "A & B", Comment: "c, d", Colour: "green", Kind: "chapter", Extra: []Extra{{"Name", "=1"}}}))
	for format, want := range map[Format]string{
		CSV:  "Start,End,Name,Comment,Colour,Kind,Extra: Name\n\"01:01:00;02\",\"01:10:00;00\",A & B,\"c, d\",green,chapter,'=1\n",
		EDL:  "TITLE: Markers\r\nFCM: DROP FRAME\r\n\r\n001  001      V     C        01:01:00;02 01:01:00;03 01:01:00;02 01:01:00;03  \r\nc, d |C:ResolveColorGreen |M:A & B |D:16182\r\n\r\n",
		Avid: "imf-tev\t01:01:00;02\tV1\tgreen\tA & B\t16182\r\n",
		Premiere: "\xff\xfe" + strings.Join(strings.Split(headings+
			"\r\nA & B\t\"c, d\"\t01;01;00;02\t01;10;00;00\t00;08;59;28\tChapter\t\r\n", ""), "\x00") + "\x00",
		WebVTT:     "WEBVTT\n\n1\n00:01:00.060 --> 00:09:59.999\nA &amp; B\n\n",
		SRT:        "1\n00:01:00,060 --> 00:09:59,999\nA & B\n\n",
		FFMetadata: ";FFMETADATA1\n\n[CHAPTER]\nTIMEBASE=1001/30000\nSTART=1800\nEND=17982\ntitle=A & B\ncomment=c, d\ncolour=green\nName=\\=1\n",
	} {
		for _, opt := range []Options{{Start: "01:00:00;00"}, composition(fps2997, "01:00:00;00", 20)} {
			if got, _ := write(t, doc, format, opt); got != want {
				t.Errorf("%s:\ngot  %q\nwant %q", format, got, want)
			}
		}
	}
}

func TestWrittenTimes(t *testing.T) {
	const huge = "99999999999999999999999"
	tenSeconds := composition(fps25, "", 0)
	tenSeconds.Timeline.Duration = 250
	for _, c := range []struct {
		name       string
		format     Format
		rate       imf.Rate
		opt        Options
		start, end string
		want       string // read back at 25 fps; "" for nothing
		notes      string
	}{
		{"static", CSV, fps25, Options{}, "", "", "..", ""},
		{"static", EDL, fps25, tenSeconds, "", "", "0..250", "retimed"},
		{"open", TSV, fps25, Options{}, "5", "", "5..", ""},
		{"open", WebVTT, fps25, tenSeconds, "5", "", "5..250", "retimed"},
		{"open and last", SRT, fps25, Options{}, "5", "", "5..6", "retimed"},
		{"instant", Premiere, fps25, Options{}, "5", "5", "5..5", ""},
		{"instant", FFMetadata, fps25, Options{}, "5", "5", "5..5", ""},
		{"instant", Avid, fps25, Options{}, "5", "5", "5..6", "retimed"},
		{"instant", SRT, fps25, Options{}, "5", "5", "5..6", "retimed"},
		{"negative", CSV, fps25, Options{}, "-5", "5", "-5..5", "written-as-counts"},
		{"negative", OTIO, fps25, Options{}, "-5", "5", "-5..5", ""},
		{"negative with a label", EDL, fps25, Options{Start: "01:00:00:00"}, "-5", "5", "-5..5", ""},
		{"negative", EDL, fps25, Options{}, "-5", "5", "0..5", "retimed"},
		{"negative", WebVTT, fps25, Options{}, "-5", "0", "", "skipped"},
		{"next day", Avid, fps25, Options{}, "2160000", "2160001", "", "skipped"},
		{"next day", CSV, fps25, Options{}, "2160000", "9007199254740993", "2160000..9007199254740993",
			"written-as-counts"},
		{"midnight", Premiere, fps25, Options{Start: "23:59:59:00"}, "20", "30", "20..30", ""},
		{"huge end", CSV, fps25, Options{}, "5", huge, "5..", "retimed written-as-counts"},
		{"huge end", WebVTT, fps25, tenSeconds, "5", huge, "5..250", "retimed"},
		{"huge start", CSV, fps25, Options{}, "-" + huge, "5", "..5", "retimed written-as-counts"},
		{"huge", FFMetadata, fps25, Options{}, huge, huge, "", "skipped"},
		{"samples", EDL, imf.Rate{Num: 48000, Den: 1}, at25, "2900", "2901", "2..3", "rounded"},
		{"milliseconds", CSV, milliseconds, Options{}, "-40", "1000", "-1..25", ""},
	} {
		t.Run(c.name+"/"+string(c.format), func(t *testing.T) {
			out, found := write(t, document(c.rate, event(c.start, c.end, Marker{Name: "A"})), c.format, c.opt)
			doc, err := Read(inMemory(out), c.format, Options{Rate: fps25, Start: c.opt.Start}, imf.Env{})
			if err != nil {
				t.Fatalf("%v in %q", err, out)
			}
			got, _, _ := strings.Cut(strings.Join(describe(t, doc), ""), " ")
			if got != c.want || codes(found) != c.notes {
				t.Errorf("got %q with %v, want %q with %q", got, *found, c.want, c.notes)
			}
		})
	}
}

func TestTimecodesSurviveTheSimpleScheme(t *testing.T) {
	for _, c := range []struct {
		in     string
		format Format
		opt    Options
		want   string
	}{
		{starts("01:00:02;05"), CSV, Options{Rate: fps2997}, "01:00:02;05"},
		{starts("10:00:02:05"), CSV, withStart(at25, "09:59:59:20"), "10:00:02:05"},
		{plainProject, FCPXML, Options{}, "01:00:02:00"},
	} {
		doc, _ := read(t, inMemory(c.in), c.format, c.opt)
		var xml strings.Builder
		testkit.NoError(t, simplescheme.Write(&xml, doc, simplescheme.XML))
		for _, format := range []Format{CSV, EDL} {
			doc, err := simplescheme.Read(inMemory(xml.String()), imf.Env{})
			testkit.NoError(t, err)
			out, found := write(t, doc, format, Options{})
			if !strings.Contains(out, c.want) || found.Has(rule.MarkersDropped) {
				t.Errorf("%s: want %s in %q; notes %v", format, c.want, out, *found)
			}
		}
	}
}

// In drop-frame, ten minutes are 17,982 frames and an hour is 107,892.
func TestHowTheStartCountsInWriting(t *testing.T) {
	for _, c := range []struct {
		in, start   string
		counting    Counting
		label, otio string
	}{
		{"01:10:00:00", "01:00:00:00", DropFrame, "01:10:00;00", "107892"},
		{"01:10:00;00", "01:00:00;00", "", "01:10:00;00", "107892"},
		{"01:10:00;00", "01:00:00:00", "", "01:09:59:12", "108000"}, // Write has only the colons to go by
		{"01:10:00;00", "01:00:00;00", NonDropFrame, "01:10:00:00", "108000"},
		{"01:10:00:00", "01:00:00:00", "", "01:10:00:00", "108000"},
	} {
		opt := Options{Rate: fps2997, Start: c.start, Counting: c.counting}
		doc, _ := read(t, inMemory(starts(c.in)), CSV, opt)
		for format, want := range map[Format]string{CSV: c.label, EDL: c.label, Avid: c.label, OTIO: c.otio} {
			out, _ := write(t, doc, format, opt)
			if !strings.Contains(out, want) {
				t.Errorf("%+v as %s: want %s in %q", c, format, want, out)
			}
		}
	}
}

func TestChapterPointsBecomeOrderedRanges(t *testing.T) {
	point := func(at string) simplescheme.Event { return event(at, at, Marker{Name: at, Kind: "chapter"}) }
	out, _ := write(t, document(fps25, point("50"), point("0")), WebVTT, composition(fps25, "", 1))
	want := "WEBVTT\n\n1\n00:00:00.000 --> 00:00:02.000\n0\n\n2\n00:00:02.000 --> 00:01:00.000\n50\n\n"
	if out != want {
		t.Errorf("got %q", out)
	}
}

func TestOtherSchemes(t *testing.T) {
	e := simplescheme.Event{ID: "e1", Start: simplescheme.At(0), End: simplescheme.At(25), Fields: simplescheme.Fields{
		{Namespace: "urn:example:ads", Name: "sponsor", Value: "Z"},
		{Namespace: "urn:example:ads", Name: "label", Value: "Break"},
	}}
	doc := document(fps25, e)
	doc.Objects = []simplescheme.Object{{ID: "o"}}
	out, found := write(t, doc, CSV, Options{})
	if out != "Start,End,Name\n00:00:00:00,00:00:01:00,Break\n" || len(*found) != 2 || codes(found) != "dropped" {
		t.Errorf("got %q with %v", out, *found)
	}
}

func TestUnknownFieldIsReported(t *testing.T) {
	e := event("0", "25", Marker{Name: "A"})
	e.Fields = append(e.Fields, simplescheme.Field{Namespace: URI, Name: "coment", Value: "misspelt"})
	_, found := write(t, document(fps25, e), CSV, Options{})
	if len(*found) != 1 || !strings.Contains((*found)[0].Message, "unknown fields") {
		t.Errorf("got %v", *found)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteFails(t *testing.T) {
	good := document(fps25, event("1", "2", Marker{Name: "A"}))
	unreadable := document(fps25)
	unreadable.Events = func(yield func(simplescheme.Event, error) bool) {
		yield(simplescheme.Event{}, io.ErrUnexpectedEOF)
	}
	for _, format := range writable {
		if err := Write(fullDisk{}, good, format, Options{}, imf.Env{}); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s to a full disk: %v", format, err)
		}
		if err := Write(io.Discard, unreadable, format, Options{}, imf.Env{}); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%s of a cut document: %v", format, err)
		}
	}
	for _, c := range []struct {
		doc    *simplescheme.Document
		format Format
		want   string
	}{
		{document(milliseconds), EDL, "give one with option Rate"},
		{good, FCPXML, "read but not written"},
		{good, "docx", "not a marker format"},
		{document(fps25, event("2", "1", Marker{})), CSV, "ends before it starts"},
	} {
		err := Write(io.Discard, c.doc, c.format, Options{}, imf.Env{})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.format, err, c.want)
		}
	}
}

func TestTooManyColumns(t *testing.T) {
	var all []simplescheme.Event
	for i := range maxExtraColumns + 1 {
		all = append(all, event("0", "1", Marker{Extra: []Extra{{"x" + strconv.Itoa(i), "y"}}}))
	}
	out, found := write(t, document(fps25, all...), CSV, Options{})
	head, _, _ := strings.Cut(out, "\n")
	if strings.Count(head, ",") != 2+maxExtraColumns || codes(found) != "dropped" {
		t.Errorf("got %.40q with %v", head, *found)
	}
}

var awkward = []string{
	"=1+1", "+", "-", "@x", "'", `"`, ",", ";", "\t", "\n", "\n\n", " ", "-->", "<b>", "</i>", "&amp;", "{\\an8}",
	"\\", "\\N", "|M:", "|C:", "|D:5", "#", "[CHAPTER]",
	"00:00:09.000 --> 00:00:10.000", "* LOC: 00:00:01:00 RED", "FCM: DROP FRAME", "NOTE", "7", "Start", "Extra: ",
	"Größe", "open", "x",
}

// Text that looks like a format's own syntax reads back as text: unchanged
// where the format has escapes, and with only its spacing changed elsewhere.
func TestTextStaysText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := func() (s string) {
		for range 1 + random.IntN(3) {
			s += awkward[random.IntN(len(awkward))]
		}
		return s
	}
	words := func(s string) string { return strings.Join(strings.Fields(strings.ReplaceAll(s, "¦", "|")), " ") }
	for range 400 {
		m := Marker{Name: text(), Comment: text(), Extra: []Extra{{text(), text()}}}
		doc := document(fps25, event("25", "50", m), event("75", "100", Marker{Name: "last"}))
		for _, format := range writable {
			out, _ := write(t, doc, format, Options{})
			back, _ := read(t, inMemory(out), format, at25)
			all, _ := back.Collect()
			if len(all) != 2 || fmt.Sprint(all[0].Start, all[0].End, all[1].Start) != "25 50 75" {
				t.Fatalf("%s: %q gives %q", format, out, describe(t, back))
			}
			got, _ := FromFields(all[0].Fields)
			same := words(got.Name) == words(m.Name) || words(m.Name) == ""
			if format == CSV || format == TSV || format == OTIO {
				got.Colour = ""
				same = reflect.DeepEqual(got, m)
			}
			if !same || t.Failed() {
				t.Fatalf("%s: %q gives %#v, want %#v", format, out, got, m)
			}
			if format == CSV {
				checkNoFormula(t, out)
			}
		}
	}
}

func checkNoFormula(t *testing.T, out string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(out, "\ufeff"))).ReadAll()
	if err != nil {
		t.Fatalf("%v in %q", err, out)
	}
	for _, cell := range slices.Concat(rows...) {
		cell = strings.TrimLeft(cell, " ")
		if cell != "" && strings.ContainsAny(cell[:1], "=+-@\t\r") {
			t.Fatalf("%q would be a formula", cell)
		}
	}
}

func TestFFmpegReadsOurs(t *testing.T) {
	ffmpeg, ffprobe := testkit.Tool(t, "ffmpeg"), testkit.Tool(t, "ffprobe")
	names := []string{"Größe; a=b #1\\", "<b>x</b> & y\n\n00:00:09,000 --> 00:00:10,000", "End"}
	counts := [][2]int64{{0, 24}, {1439, 1441}, {86400, 172801}}
	var all []simplescheme.Event
	for i, c := range counts {
		all = append(all, event(strconv.FormatInt(c[0], 10), strconv.FormatInt(c[1], 10), Marker{Name: names[i]}))
	}
	run := func(tool string, args ...string) []byte {
		var messages strings.Builder
		cmd := exec.Command(tool, append([]string{"-v", "warning"}, args...)...)
		cmd.Stderr = &messages
		out, err := cmd.Output()
		if err != nil || messages.Len() > 0 {
			t.Fatalf("%s %q: %v\n%s", tool, args, err, &messages)
		}
		return out
	}
	for _, format := range []Format{FFMetadata, WebVTT, SRT} {
		out, _ := write(t, document(fps2398, all...), format, Options{})
		path := filepath.Join(t.TempDir(), "list")
		testkit.NoError(t, os.WriteFile(path, []byte(out), 0o600))
		var probe struct {
			Chapters []struct {
				TimeBase   string `json:"time_base"`
				Start, End int64
				Tags       struct{ Title string }
			}
			Packets []struct{ Pts, Duration int64 }
		}
		testkit.NoError(t, json.Unmarshal(run(ffprobe, "-of", "json", "-show_chapters", "-show_packets", path), &probe))
		if len(probe.Chapters)+len(probe.Packets) != len(counts) {
			t.Fatalf("%s: ffprobe finds %+v", format, probe)
		}
		for i, c := range probe.Chapters {
			hasTimes := c.TimeBase == "1001/24000" && [2]int64{c.Start, c.End} == counts[i]
			if !hasTimes || strings.TrimSpace(c.Tags.Title) != names[i] {
				t.Errorf("chapter %d is %+v", i, c)
			}
		}
		for i, p := range probe.Packets {
			for j, ms := range [...]int64{p.Pts, p.Pts + p.Duration} {
				if want := big.NewRat(counts[i][j]*1001, 24).FloatString(0); strconv.FormatInt(ms, 10) != want {
					t.Errorf("%s: cue %d has %d ms, want %s", format, i, ms, want)
				}
			}
		}
		if format == FFMetadata {
			run(ffmpeg, "-f", "lavfi", "-i", "anullsrc=d=0.1", "-i", path, "-map_chapters", "1", "-c:a", "pcm_s16le",
				path+".mkv")
			continue
		}
		shown := strings.ReplaceAll(string(run(ffmpeg, "-i", path, "-f", "ass", "-")), joiner, "")
		if !strings.Contains(shown, "<b>x</b> & y") {
			t.Errorf("%s: ffmpeg took text for markup:\n%s", format, shown)
		}
	}
}
