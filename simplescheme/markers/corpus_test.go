package markers

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

var (
	fps60   = imf.Rate{Num: 60, Den: 1}
	oneHour = Options{Rate: fps25, Start: "01:00:00:00"}
)

// The values were worked out from each file's own text. An event is compared
// up to the length of what is given here.
var corpus = map[string]struct {
	format      Format
	opt         Options
	rate        imf.Rate
	count       int
	first, last string
	notes       string
}{
	"made/resolve-markers.edl": {EDL, oneHour, fps25, 2,
		"55..56 Opening titles colour=blue", "1500..1550 Größe comment=Check the focus colour=red", ""},
	"made/avid-timecode.txt": {Avid, oneHour, fps25, 2,
		"55..56 Opening titles colour=blue", "1500..1550 Größe colour=red", "text-encoding-assumed"},
	"made/premiere-localised.csv": {Premiere, Options{Rate: fps2997}, fps2997, 2,
		"1799..1799 Vorspann kind=kapitel", "1800..17982  comment=Schärfe prüfen", ""},
	"made/spreadsheet.csv": {CSV, withStart(at25, "10:00:00:00"), fps25, 2,
		"55..100 Dead pixel +Severity=minor", "1500..1500 =Größe; falsch +Severity=major", "text-encoding-assumed"},

	"avid/frame-counts.txt": {Avid, Options{Rate: fps24}, fps24, 62,
		"0..1 0 colour=red +User=username +Track=V1", "404..405 37 ", ""},
	"premiere/chapters-en.csv": {Premiere, Options{Rate: fps2997}, fps2997, 144,
		"0..0 Why Obsidian kind=chapter", "255008..255008 Obsidian Starter Kit Auto", ""},
	"resolve-csv/timeline-markers.csv": {CSV, Options{Rate: fps60}, fps60, 24,
		"0..1 Intro colour=blue +#=001", "90277..90278 Have a good one colour=blue", ""},

	"cmx-loc/screening.edl": {EDL, Options{Rate: fps24}, fps24, 3,
		"86438..86438 ANIM FIX NEEDED colour=red", "86773..86773  colour=green", ""},
	"cmx-loc/no-spaces.edl": {EDL, Options{Rate: fps24, Start: "00:59:53:11"}, fps24, 3,
		"195..195 ANIM FIX NEEDED colour=red", "530..530  colour=green", ""},
	"cmx-loc/one-digit-hour.edl": {EDL, Options{Rate: fps24, Start: "01:00:00:00"}, fps24, 3,
		"24..24 DRA_001_0001 colour=yellow", "120..120 DRA_001_0003 ", ""},
	"otio/screening-marker2.otio": {OTIO, Options{}, fps24, 3,
		"86438..86438 ANIM FIX NEEDED colour=red", "86773..86773  colour=green", "assumed"},
	"otio/screening-marker3.otio": {OTIO, Options{}, fps24, 3,
		"86438..86438 ANIM FIX NEEDED colour=red", "86773..86773  colour=green", "assumed"},

	"fcpxml/24-with-25-media.fcpxml": {FCPXML, Options{}, fps24, 3,
		"241..241 Marker 1", "3570..3570 Marker 3", ""},
	"fcpxml/2398-chapter.fcpxml": {FCPXML, Options{}, fps2398, 12,
		"398..398 Shot_01 kind=todo +Completed=false", "5142..5142 Shot_10", "skipped"},
	// Of its eight markers, Marker 3 is at 1.9 s of a clip that is used from 3.6 s.
	"fcpxml/v18-project.fcpxml": {FCPXML, Options{}, imf.Rate{Num: 30, Den: 1}, 7,
		"180..180 Marker 1", "2714..2714 Marker 8", "rounded skipped"},

	"vtt/elephants-dream.vtt": {WebVTT, Options{}, milliseconds, 9,
		"0..27500 Prologue", "565000..653000 Closing credits", ""},
	"vtt/plain.vtt": {WebVTT, Options{}, milliseconds, 5,
		"0..46199 Meet Boon", "161000..190000 Credits", ""},
	"srt/bom-crlf.srt": {SRT, Options{}, milliseconds, 5,
		"36038..40944 - Subtitles Author -\n-- www.", "3350380..3355306 ♪ Another", "text-changed"},
	"srt/bare-cr.srt": {SRT, Options{}, milliseconds, 3,
		"0..3766 Did one of", "10733..14066 at a busy bus stop or anywhere\nelse", ""},
	"srt/utf16.srt": {SRT, Options{}, milliseconds, 6,
		"99000..101040 (deep rumbling)", "151400..153440 (computer playing\n", ""},
	"srt/missing-sequence.srt": {SRT, Options{}, milliseconds, 6,
		"99000..101040 (deep rumbling)", "151400..153440 (computer playing\n", ""},

	"ffmetadata/escapes-stream.txt": {FFMetadata, Options{}, milliseconds, 5,
		"6202..131761 Chapter 1 of 5 kind=chapter", "542002..658241 Chapter\n5 of 5 kind=chapter", ""},
	"pyscenedetect/no-cut-list.csv": {SceneDetect, Options{Rate: fps2398}, fps2398, 20,
		"0..118 Scene 1 kind=scene", "1473..1504 Scene 20", "rounded"},
	"pyscenedetect/legacy.csv": {SceneDetect, Options{Rate: fps2997}, fps2997, 3,
		"0..201 Scene 0", "382.. Scene 2", "rounded"},
}

func readCorpus(t *testing.T, name string) ([]string, *testkit.Findings) {
	t.Helper()
	c := corpus[name]
	doc, found := read(t, testkit.Source(t, testkit.Corpus(t, "markers", name)), c.format, c.opt)
	if !doc.EditRate.Equal(c.rate) {
		t.Errorf("rate %s, want %s", doc.EditRate, c.rate)
	}
	return describe(t, doc), found
}

func TestCorpus(t *testing.T) {
	for _, path := range testkit.Glob(t, "markers/*/*") {
		name := filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(path)
		if filepath.Ext(name) == ".md" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			c, ok := corpus[name]
			if !ok {
				t.Fatal("no values are expected of this file")
			}
			got, found := readCorpus(t, name)
			if len(got) != c.count {
				t.Fatalf("%d events, want %d", len(got), c.count)
			}
			first, last := got[0], got[len(got)-1]
			if !strings.HasPrefix(first, c.first) || !strings.HasPrefix(last, c.last) {
				t.Errorf("got  %q and %q\nwant %q and %q", first, last, c.first, c.last)
			}
			if codes(found) != c.notes {
				t.Errorf("notes %v, want %q", *found, c.notes)
			}
		})
	}
}

// The OTIO files were made from the EDL by a tool that stored each LOC line's
// record time as a time of its clip.
func TestLocatorsAreRecordTimes(t *testing.T) {
	want := events("86438..86438 ANIM FIX NEEDED colour=red", "86462..86462 ANIM FIX NEEDED colour=pink",
		"86773..86773  colour=green")
	names := []string{"cmx-loc/screening.edl", "otio/screening-marker2.otio", "otio/screening-marker3.otio"}
	for _, name := range names {
		if got, _ := readCorpus(t, name); !slices.Equal(got, want) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

// The timecodes are those that Final Cut Pro shows, as DAWFileKit's tests
// record them. The auditions and the second project have 25 fps clips.
func TestFinalCutTimecodes(t *testing.T) {
	for name, want := range map[string]string{
		"fcpxml/24-with-25-media.fcpxml": "01:00:10:01 01:02:09:17 01:02:28:18",
		"fcpxml/2398-chapter.fcpxml": "00:00:16:14 00:00:39:01 00:00:46:00 00:00:54:14 00:01:15:22 00:01:42:21 " +
			"00:01:59:21 00:02:07:13 00:02:13:06 00:03:06:06 00:03:25:07 00:03:34:06",
	} {
		doc, _ := read(t, testkit.Source(t, testkit.Corpus(t, "markers", name)), FCPXML, Options{})
		out, _ := write(t, doc, CSV, Options{})
		var got []string
		for _, row := range strings.Split(strings.TrimSpace(out), "\n")[1:] {
			got = append(got, row[:11])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestCorpusOfOtherKindsIsNotClaimed(t *testing.T) {
	globs := []string{
		"*.md", "*/*.md", "*/*.tsv", "cpl/*", "tlc/*", "dms1/*", "mxf/*.mxf", "track-files/*/*", "tlx/*/*.json",
		"xsd/*.xsd",
	}
	for _, glob := range globs {
		for _, path := range testkit.Glob(t, glob) {
			// That table has a column of start timecodes.
			if format, ok := Detect(testkit.Source(t, path)); ok && filepath.Base(path) != "expected.tsv" {
				t.Errorf("%s is taken for %s", path, format)
			}
		}
	}
}
