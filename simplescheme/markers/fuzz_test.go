package markers

import (
	"io"
	"maps"
	"slices"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// Each run tries one reader and one writer, which the fuzzer chooses. To try all
// of them on each input would leave time for few inputs.

var fuzzOptions = []Options{
	at25,
	{},
	composition(fps2997, "01:00:00;00", 10),
	{Rate: fps2398, Start: "10:00:00:00"},
	{Rate: fps25, Columns: Columns{Start: "1:frames", Name: "2"}},
	withEnds(withTimes(composition(fps25, "09:59:30:00", 10), TimesTimecode), EndsInclusive),
	withCounting(withTimes(composition(fps5994, "", 90), TimesClock), DropFrame),
	composition(fps2398, "00:59:50:00", 90),
}

// A fuzzSeed is a list, and the index in fuzzOptions of the options that suit it.
type fuzzSeed struct {
	in      string
	options uint8
}

var sheetSeeds = []fuzzSeed{
	{"Start (s);Duration;Title\n-1,5;3f;A\n", 3},
	{"Dusk, 29.97 fps\nChapter,First Frame,Last Frame,Ende,Image\n1,0,24,0:01,a.png\nTotal\n", 2},
	{"Zeit,,Fehler\nvon,bis,\n0:01,0:02,\"\nalles,,B\nName,In,Out\nC,0:03,End\nSumme,0:01\n", 0},
	{"Title,Break 1 In,Break 1 Out,Break 2 In,Break 2 Out\nA,0:01,0:02,0:03,-\n", 0},
	{"0:0EB TT\n\n1\n\xe00:000V--> 00:00", 0}, // no start, and rows of unequal width
	{"Breaks,,\n0:01 - 0:02,0:03,0:04\n", 0},
	{"1. Dusk - 0:00\n[1:30-1:40] Lamp\n", 1},
	{"29.97 DF\nStart TC,01:00:00:00\nSOM,EOM,Dur,Name\n1.00.00.00,1.00.09.29,2:12,A\n", 2},
	{"In,Out,Name\n0.416724537,0.416782407,A\n", 5},
	{"TC,Dur,Name\n1:00:05,0:10,A\n1:00:15 AM,0:10,B\n", 7},
	{"Ends inclusive\nTC,Name,Title,Notes\n1f,A,b,c\n2f,A,d,e\n", 0},
}

func FuzzSheet(f *testing.F) { fuzzReaders(f, map[Format][]fuzzSeed{CSV: sheetSeeds}) }

// FuzzLines is for the formats of editors and players that are lines of text.
func FuzzLines(f *testing.F) {
	const (
		edlEvent = "001 A V C 01:00:00:00 01:00:01:00 01:00:00:00 01:00:01:00\n"
		edlTable = "* Number Color Start Track Part Comment\n* 1 Red Ed 00:00:01:00 V1    x    A\n* b\n"
	)
	fuzzReaders(f, map[Format][]fuzzSeed{
		EDL: {
			{"FCM: DROP FRAME\n" + edlEvent + "* LOC: 01:00:00:10 RED A\n", 2},
			{"* LOC: 00:00:01:00 RED A\nb\n" + edlTable, 0},
		},
		Avid:        {{"Ed\t25\tV1\tred\tA\rb\t1\n", 0}},
		SceneDetect: {{"scene,timecode,frame,time (ms)\n0,00:00:00.0,0.0,0\n", 0}},
		Premiere:    nil,
		WebVTT:      nil,
		SRT:         nil,
		FFMetadata:  nil,
	})
}

// FuzzProject is for the formats that hold a whole timeline.
func FuzzProject(f *testing.F) {
	const retimed = `"metadata": {"Resolve_OTIO": NaN}, ` +
		`"effects": [{"OTIO_SCHEMA": "LinearTimeWarp.1", "time_scalar": 2}], `
	compound := `<media id="c"><sequence><spine><gap>` + fcpMarker("1s") + `</gap></spine></sequence></media>`
	const reference = `<ref-clip ref="c" offset="3600s" duration="9s"><conform-rate srcFrameRate="25"/></ref-clip>`
	fuzzReaders(f, map[Format][]fuzzSeed{
		OTIO: {
			{otioTimeline("null", otioClip(1, 9, otioMarked(2, 1, ""))), 2},
			{otioTimeline("null", otioClip(4, 9, retimed+otioMarked(3, 1, ""))), 1},
		},
		FCPXML: {
			{finalCut(compound, reference), 1},
			{finalCut("", `<transition offset="3600s" duration="1s">`+fcpMarker("3600s")+`</transition>`), 1},
		},
	})
}

// Whatever a file holds, it is taken for a format that can be read, or for none.
func FuzzDetect(f *testing.F) {
	for _, seed := range sheetSeeds {
		f.Add(seed.in)
	}
	for _, format := range writable {
		f.Add(writtenSeed(f, format))
	}
	f.Fuzz(func(t *testing.T, in string) {
		format, ok := Detect(inMemory(in))
		c, _ := codecOf(format)
		if ok && c.read == nil {
			t.Fatalf("taken for %q", format)
		}
	})
}

// writtenSeed returns a short list as we write it.
func writtenSeed(f *testing.F, format Format) string {
	marker := Marker{Name: "A", Comment: "b\nc", Extra: []Extra{{"x", "=y"}}}
	out, _ := write(f, document(fps25, event("25", "50", marker)), format, Options{})
	return out
}

// fuzzReaders fuzzes the readers of some formats. A format that can be written has
// a list of our own among its seeds.
func fuzzReaders(f *testing.F, seeds map[Format][]fuzzSeed) {
	readers := slices.Sorted(maps.Keys(seeds))
	for reader, format := range readers {
		all := seeds[format]
		if slices.Contains(writable, format) {
			all = append(slices.Clip(all), fuzzSeed{in: writtenSeed(f, format)})
		}
		for _, seed := range all {
			for writer := range writable {
				f.Add(seed.in, uint8(reader), seed.options, uint8(writer))
			}
		}
	}
	f.Fuzz(func(t *testing.T, in string, reader, options, writer uint8) {
		checkReadsAgain(t, in, pick(readers, reader), pick(fuzzOptions, options), pick(writable, writer))
	})
}

func pick[T any](from []T, choice uint8) T { return from[int(choice)%len(from)] }

// checkReadsAgain checks that whatever a reader accepts is a sound document, and that
// a writer makes of it a list that reads again.
func checkReadsAgain(t *testing.T, in string, from Format, opt Options, to Format) {
	env := imf.Env{OnReading: func(r imf.Reading) { _ = r.String() }}
	doc, err := Read(inMemory(in), from, opt, env)
	if err != nil || len(describe(t, doc)) == 0 {
		return
	}
	if err := simplescheme.Write(io.Discard, doc, simplescheme.XML); err != nil {
		t.Fatalf("read as %s: %v", from, err)
	}
	// A start between two frames at 25 has no timecode there, so a user must give one.
	again := at25
	if isBetweenFramesAt25(StartOf(doc)) {
		again.Start = "00:00:00:00"
	}
	out, _ := write(t, doc, to, again)
	if _, err := Read(inMemory(out), to, again, imf.Env{}); err != nil {
		t.Fatalf("read as %s, written as %s: %v in %q", from, to, err, out)
	}
}

func isBetweenFramesAt25(start timecode.Timecode) bool {
	if start.Base == 0 {
		return false
	}
	_, _, _, frame := start.Clock()
	return frame*25%start.Base != 0
}
