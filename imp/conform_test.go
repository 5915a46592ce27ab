package imp

import (
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

func tryConform(
	t testing.TB, cut, old string, opt ConformOptions, out Output,
) (*ConformResult, *testkit.Findings, error) {
	env, found := newEnv()
	r, err := mustOpen(t, cut, Options{}).Conform(t.Context(), mustOpen(t, old, Options{}), opt, out, env)
	return r, found, err
}

func mustConform(t testing.TB, cut, old string, out Output) *ConformResult {
	t.Helper()
	r, _, err := tryConform(t, cut, old, ConformOptions{}, out)
	testkit.NoError(t, err)
	return r
}

// oldCut returns a package that plays frames 0 to 100 of the file "p".
func oldCut(t testing.TB, input imf.Source, opt AddOptions) string {
	r, _ := mustAdd(t, loneCut(t, rate25, cpltest.Shots("p", 0, 100)), input, opt, newDir(t))
	return r.Dir
}

// newCut drops frames 20 to 40, inserts 5 new ones and plays 50 to 60 twice.
func newCut(t testing.TB) string {
	return loneCut(t, rate25, slices.Concat(cpltest.Shots("p", 0, 20), cpltest.Shots("q", 0, 2)),
		slices.Concat(cpltest.Shots("q", 2, 5), cpltest.Shots("p", 40, 60, 50, 100)))
}

func TestConformReport(t *testing.T) {
	old := oldCut(t, eventsAt("25 1", "0..10", "15..45", "20..20", "55..56"), AddOptions{})
	r := mustConform(t, newCut(t), old, newDir(t))
	want := `[{"track":"` + r.Tracks[0].ID.String() + `","carrier":"track","name":"` + r.Tracks[0].Name + `",` +
		`"read":true,"events":4,"editRate":"25/1",` +
		`"cutOut":[{"id":"e2","name":"e2","timecode":"01:00:00:20","start":20,"end":20,"kept":0}],` +
		`"shortened":[{"id":"e1","name":"e1","timecode":"01:00:00:15","start":15,"end":45,"kept":10}],` +
		`"repeated":[{"id":"e3","name":"e3","timecode":"01:00:02:05","start":55,"end":56,"kept":1}],` +
		`"empty":[{"start":20,"end":25,"startTimecode":"01:00:00:20","endTimecode":"01:00:01:00"}]}]`
	if got := string(testkit.Must(json.Marshal(r.Reports))); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	_, events := played(t, r.Dir, Options{})
	if timesOf(events) != "e0 0..10, e1 15..20, e1~2 25..30, e3 40..41, e3~2 50..51" {
		t.Errorf("got %s", timesOf(events))
	}
	reused := oneFile(t, old, "*.mxf")
	if readText(filepath.Join(r.Dir, filepath.Base(reused))) != readText(reused) {
		t.Error("the track file is not the old one")
	}
	requireValid(t, r.Dir)

	// The stretch stays empty in a cut made from this one.
	again := mustConform(t, loneCut(t, rate25, cpltest.Shots("q", 1, 5)), r.Dir, Output{DryRun: true})
	got := again.Reports[0].Empty
	if len(got) != 1 || got[0].End != 4 || !strings.Contains(again.Diff, "+        <tes:") {
		t.Errorf("got %v and\n%s", got, again.Diff)
	}
	t.Run("schema", func(t *testing.T) { requireSchemas(t, writtenXML(&r.Result)...) })
}

func TestConformInPlace(t *testing.T) {
	old, cut := withChapters(t), copyDir(t, testkit.Repo("samples", "recut"))
	before := snapshot(t, old)
	_, _, err := tryConform(t, cut, old, ConformOptions{}, Output{Dir: old, Force: true})
	refused(t, err, "holds the source")
	_, _, err = tryConform(t, cut, old, ConformOptions{Track: "audio"}, inPlace)
	refused(t, err, "has no events")

	for range 2 {
		mustConform(t, cut, old, inPlace)
		requireValid(t, cut)
		if _, events := played(t, cut, Options{}); len(events) == 0 || len(eventsTracks(t, cut)) != 1 {
			t.Errorf("the new cut has %v", events)
		}
	}
	requireSame(t, old, before)
}

func TestConformMatchesTheEmptyFileToItsTrack(t *testing.T) {
	xml := string(testkit.Must(io.ReadAll(eventsAt("1000 1", "0..100").Reader())))
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	wide := testkit.Must(utf16.String(strings.Replace(xml, "UTF-8", "UTF-16", 1)))
	for name, input := range map[string]imf.Source{
		"JSON":    sampleInput(t, "ad-breaks.json"),
		"markers": sampleInput(t, "chapters.xml"),
		"TLC":     sampleInput(t, "camera.tlc.xml"),
		"UTF-16":  imf.NewSource("wide.xml", []byte(wide)),
		"Latin-1": imf.NewSource("latin.xml", []byte(strings.Replace(xml, "UTF-8", "ISO-8859-1", 1))),
	} {
		t.Run(name, func(t *testing.T) {
			r := mustConform(t, newCut(t), oldCut(t, input, AddOptions{}), newDir(t))
			requireValid(t, r.Dir)
			resources := eventsTracks(t, r.Dir)[0].Resources
			a, b := resources[0], resources[1]
			if a.TrackFileID == b.TrackFileID || fmt.Sprint(*a.Descriptor) != fmt.Sprint(*b.Descriptor) {
				t.Errorf("the files are %+v and %+v", a.Descriptor, b.Descriptor)
			}
		})
	}
}

func TestConformAnotherScheme(t *testing.T) {
	wrap := format.WrapOptions{}
	wrap.Descriptor = trackfile.Descriptor{EditRate: rate25, Schemes: []string{"http://example.com/notes"}}
	wrap.Rate = rate25
	old := oldCut(t, imf.NewSource("notes.yaml", []byte("notes:\n  - at: 3\n")),
		AddOptions{Wrap: wrap, Sequence: "{http://example.com/ns}NotesSequence"})
	_, err := mustOpen(t, old, Options{}).Events(t.Context(), EventsOptions{}, imf.Env{})
	refused(t, err, "http://example.com/notes", "unwrap")
	_, _, err = tryConform(t, newCut(t), old, ConformOptions{}, newDir(t))
	refused(t, err, "option Empty")

	r, found, err := tryConform(t, newCut(t), old,
		ConformOptions{Empty: imf.NewSource("empty.yaml", []byte("notes: []\n"))}, newDir(t))
	testkit.NoError(t, err)
	finding(t, found, rule.ConformUnreported)
	if r.Reports[0].Read || len(r.Reports[0].Empty) != 1 {
		t.Errorf("the report is %+v", r.Reports)
	}
	requireValid(t, r.Dir)
}

func TestConformWithoutTheTrackFile(t *testing.T) {
	old := oldCut(t, eventsAt("25 1", "45..46"), AddOptions{})
	alone := filepath.Join(t.TempDir(), "CPL.xml")
	writeText(t, alone, readText(oneFile(t, old, "CPL*")))
	r, found, err := tryConform(t, newCut(t), alone, ConformOptions{}, newDir(t))
	testkit.NoError(t, err)
	finding(t, found, rule.ConformUnreported, eventsTracks(t, old)[0].Resources[0].TrackFileID.String())
	if _, events := played(t, r.Dir, Options{With: []string{old}}); timesOf(events) != "e0 30..31" {
		t.Errorf("got %s", timesOf(events))
	}
}

func TestConformAgreesWithFrameByFrameModel(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for range 25 {
		before, after := cpltest.RandomCut(rng, "p", "q"), cpltest.RandomCut(rng, "p", "q", "p", "r")
		oldFrames := cpltest.Frames(before)
		rate := []imf.Rate{rate25, {Num: 100, Den: 1}, {Num: 24000, Den: 1001}}[rng.IntN(3)]
		last, _, _ := rate25.Floor(int64(len(oldFrames)), rate)
		var spans []string
		for range 12 {
			start := rng.Int64N(max(last, 1))
			spans = append(spans, fmt.Sprint(start, "..", min(last, start+rng.Int64N(20)*rng.Int64N(2))))
		}
		input := eventsAt(rate.Spaced(), spans...)
		added, _ := mustAdd(t, loneCut(t, rate25, before...), input, AddOptions{}, newDir(t))
		r := mustConform(t, loneCut(t, rate25, after...), added.Dir, newDir(t))

		// In the model, each new frame plays the events of its old frame.
		source := testkit.Must(testkit.Must(simplescheme.Read(input, imf.Env{})).Collect())
		origins := cpltest.Origins(oldFrames, cpltest.Frames(after))
		var frames []cpltest.Frame
		for _, origin := range origins {
			frames = append(frames, cpltest.Frame{File: map[bool]string{true: "events"}[origin >= 0], N: int64(origin)})
		}
		var got, want []string
		for _, p := range cpltest.Play(frames, rate25, map[string][]simplescheme.Event{"events": source}, rate) {
			want = append(want, fmt.Sprint(p.Event.ID, " ", p.Start, p.End))
		}
		doc, events := played(t, r.Dir, Options{})
		for _, e := range events {
			id, _, _ := strings.Cut(e.ID, "~")
			start, end := testkit.Must(e.Start.Int64()), testkit.Must(e.End.Int64())
			got = append(got, fmt.Sprint(id, " ", doc.EditRate.Seconds(start), doc.EditRate.Seconds(end)))
		}
		got = append(got, reported(r.Reports[0])...)
		want = append(want, fates(source, rate, origins)...)
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("%v at %s, from %v to %v\ngot  %q\nwant %q", spans, rate, before, after, got, want)
		}
	}
}

func reported(r ConformReport) (lines []string) {
	for fate, events := range map[string][]ChangedEvent{
		"cut out ": r.CutOut, "shortened ": r.Shortened, "repeated ": r.Repeated,
	} {
		for _, e := range events {
			lines = append(lines, fate+e.ID)
		}
	}
	for _, s := range r.Empty {
		for frame := s.Start; frame < s.End; frame++ {
			lines = append(lines, fmt.Sprint("empty ", frame))
		}
	}
	return lines
}

// fates is what reported should give, found one old frame at a time.
func fates(events []simplescheme.Event, rate imf.Rate, origins []int) (lines []string) {
	uses := map[int64]int{}
	for frame, origin := range origins {
		uses[int64(origin)]++
		if origin < 0 {
			lines = append(lines, fmt.Sprint("empty ", frame))
		}
	}
	for _, e := range events {
		first, _, _ := rate.Floor(testkit.Must(e.Start.Int64()), rate25)
		end, exact, _ := rate.Floor(testkit.Must(e.End.Int64()), rate25)
		if !exact || e.Start == e.End {
			end++
		}
		least, most := uses[first], 0
		for frame := first; frame < end; frame++ {
			least, most = min(least, uses[frame]), max(most, uses[frame])
		}
		for fate, is := range map[string]bool{
			"cut out ": most == 0, "shortened ": least == 0 && most > 0, "repeated ": most > 1,
		} {
			if is {
				lines = append(lines, fate+e.ID)
			}
		}
	}
	return lines
}

// shuffledCut plays the same shots of 20 frames in a random order, less a frame
// of every tenth, in 100 Segments.
func shuffledCut(b *testing.B, shots int, seed uint64) string {
	rng := rand.New(rand.NewPCG(seed, 0))
	segments := make([][]cpltest.Resource, 100)
	for i, shot := range rng.Perm(shots) {
		r := cpltest.Resource{File: "p", In: 20 * int64(shot), Length: 20}
		if seed > 0 && shot%10 == 0 {
			r.Length--
		}
		segments[i%100] = append(segments[i%100], r)
	}
	return loneCut(b, rate25, segments...)
}

// perFrame returns a package with an event on each of 20 frames a shot.
func perFrame(b *testing.B, shots int) string {
	var doc strings.Builder
	fmt.Fprintf(&doc, `<document xmlns=%q xmlns:x="urn:x"><id>%s</id><editRate>25 1</editRate><objects/><events>`,
		simplescheme.Namespace, otherID)
	for i := range 20 * shots {
		fmt.Fprintf(&doc, "\n<event><id>e%d</id><startCount>%[1]d</startCount><endCount>%d</endCount>"+
			"<x:name>frame %[1]d</x:name><x:level>%[3]d</x:level></event>", i, i+1, i%997)
	}
	doc.WriteString("</events></document>")
	r, _ := mustAdd(b, shuffledCut(b, shots, 0),
		imf.NewSource("events.xml", []byte(doc.String())), AddOptions{}, newDir(b))
	return r.Dir
}

// BenchmarkVersioning works on a track that has a Resource for each shot.
func BenchmarkVersioning(b *testing.B) {
	for _, shots := range []int{1000, 10_000} {
		old := mustConform(b, shuffledCut(b, shots, 1), perFrame(b, shots), newDir(b)).Dir
		cut, size := shuffledCut(b, shots, 2), fmt.Sprintf("resources=%d/events=%d", shots, 20*shots)
		b.Run("events/"+size, func(b *testing.B) {
			for b.Loop() {
				p, count := testkit.Must(Open(old, Options{}, imf.Env{})), 0
				for _, err := range testkit.Must(p.Events(b.Context(), EventsOptions{}, imf.Env{})).All() {
					testkit.NoError(b, err)
					count++
				}
				p.Close()
				if count != 20*shots-shots/10 {
					b.Fatal(count)
				}
			}
		})
		b.Run("conform/"+size, func(b *testing.B) {
			for b.Loop() {
				mustConform(b, cut, old, newDir(b))
			}
		})
	}
}
