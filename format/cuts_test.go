package format

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
	"github.com/imf-tev/imf-tev/tlcbridge"
)

// labelsAt returns the labels on a frame, sorted.
func labelsAt(t *testing.T, doc *simplescheme.Document, frame int64) []string {
	t.Helper()
	var labels []string
	for e, err := range doc.All() {
		start, _ := e.Start.Int64()
		end, _ := e.End.Int64()
		if err == nil && start <= frame && frame < end {
			var label string
			label, err = tlcbridge.LabelAt(e, doc.EditRate.Seconds(frame-start))
			labels = append(labels, label)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	slices.Sort(labels)
	return labels
}

// inEveryForm returns a document as it is and as it comes back from each form of
// TLC, in which it must be valid.
func inEveryForm(t *testing.T, doc *simplescheme.Document) map[string]*simplescheme.Document {
	t.Helper()
	docs := map[string]*simplescheme.Document{"as read": doc}
	for _, form := range []string{"xml", "json", "tlc-xml", "tlc-json", "tlc-regxml", "tlc-klv", "tlc-mxf"} {
		env, found := testkit.Env(form)
		var b bytes.Buffer
		if err := Write(t.Context(), &b, doc, form, Options{}, env); err != nil {
			t.Fatalf("%s: %v", form, err)
		}
		src := imf.NewSource("labels", b.Bytes())
		f, _ := Lookup(form)
		if err := f.Check(t.Context(), src, CheckOptions{}, env); err != nil {
			t.Fatalf("%s: %v", form, err)
		}
		back, err := Read(t.Context(), src, Options{From: form}, env)
		if err != nil {
			t.Fatalf("%s: %v", form, err)
		}
		for _, finding := range *found {
			if finding.Severity != imf.SeverityInfo {
				t.Errorf("%s: %v", form, finding)
			}
		}
		docs[form] = back
	}
	return docs
}

// A plainEvent is a picture event as the test's own reader of EDLs finds it.
type plainEvent struct {
	reel, clip                string
	source, start, end, mixed int64
	speed                     float64
}

func plainEvents(edl string, base int64) []*plainEvent {
	frames := func(label string) int64 {
		var h, m, s, f int64
		fmt.Sscanf(label, "%d:%d:%d:%d", &h, &m, &s, &f)
		return ((h*60+m)*60+s)*base + f
	}
	var events []*plainEvent
	for line := range strings.Lines(edl) {
		w, last := strings.Fields(line), len(events)-1
		side, name, isName := strings.Cut(line, "CLIP NAME:")
		switch n := len(w); {
		case n >= 8 && w[2] == "V":
			e := &plainEvent{reel: w[1], source: frames(w[n-4]), start: frames(w[n-2]), end: frames(w[n-1]), speed: 1}
			if n == 9 {
				e.mixed, _ = strconv.ParseInt(w[4], 10, 64)
			}
			events = append(events, e)
		case n == 4 && w[0] == "M2":
			perSecond, _ := strconv.ParseFloat(w[2], 64)
			events[last].speed = perSecond / float64(base)
		case isName && last >= 0:
			if events[last].mixed > 0 && strings.Contains(side, "FROM") {
				last--
			}
			events[last].clip = strings.TrimSpace(name)
		}
	}
	return events
}

func (e *plainEvent) labelAt(frame, base int64) string {
	n := e.source + int64(math.Floor(float64(frame-e.start)*e.speed))
	s := n / base
	label := fmt.Sprintf("%02d:%02d:%02d:%02d %s %s", s/3600%24, s/60%60, s%60, n%base, e.reel, e.clip)
	return strings.Replace(label, " AX ", " ", 1)
}

func TestSourcesOfRealEDLs(t *testing.T) {
	paths := append(testkit.Glob(t, "cuts/*.edl"), testkit.Glob(t, "markers/cmx-loc/*.edl")...)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			base := int64(24)
			if filepath.Base(path) == "25fps.edl" {
				base = 25
			}
			edl, _ := os.ReadFile(path)
			events := plainEvents(string(edl), base)
			opt := Options{From: "edl-sources", Rate: imf.Rate{Num: base, Den: 1}, Start: "00:00:00:00"}
			doc, err := Read(t.Context(), testkit.Source(t, path), opt, imf.Env{})
			if len(events) == 0 && err != nil && strings.Contains(err.Error(), "no picture") {
				return
			} else if err != nil || len(events) == 0 {
				t.Fatalf("with %d events of picture, got the error %v", len(events), err)
			}
			want := func(frame int64) (labels []string) {
				for i, e := range events {
					end := e.end
					if i+1 < len(events) {
						end += events[i+1].mixed
					}
					if e.start <= frame && frame < end {
						labels = append(labels, e.labelAt(frame, base))
					}
				}
				slices.Sort(labels)
				return labels
			}
			for form, doc := range inEveryForm(t, doc) {
				for _, e := range events {
					for _, frame := range []int64{
						e.start - 1, e.start, e.start + e.mixed - 1, e.start + e.mixed, e.end - 1, e.end,
					} {
						if got := labelsAt(t, doc, frame); !slices.Equal(got, want(frame)) {
							t.Fatalf("%s: frame %d has %q, want %q", form, frame, got, want(frame))
						}
					}
				}
			}
		})
	}
}

// The corpus has this cut both as an EDL and as OTIO's own conversion of it.
func TestSourcesOfOTIOAgreeWithItsEDL(t *testing.T) {
	read := func(from string, path ...string) *simplescheme.Document {
		opt := Options{From: from, Rate: imf.Rate{Num: 24, Den: 1}, Start: "00:59:53:11"}
		doc, err := Read(t.Context(), testkit.Source(t, testkit.Corpus(t, path...)), opt, imf.Env{})
		if err != nil {
			t.Fatal(err)
		}
		return doc
	}
	edl := read("edl-sources", "markers", "cmx-loc", "screening.edl")
	otio := read("otio-sources", "markers", "otio", "screening-marker3.otio")
	for frame := range int64(1049) {
		if got, want := labelsAt(t, otio, frame), labelsAt(t, edl, frame); !slices.Equal(got, want) || len(want) != 1 {
			t.Fatalf("frame %d has %q, want %q", frame, got, want)
		}
	}
}

// A cutCase gives the labels of some frames, with " + " between those of one.
type cutCase struct {
	name, rate, start, input string
	want                     map[int64]string
	warning                  string // a code
}

func (c cutCase) run(t *testing.T, from string) {
	t.Run(c.name, func(t *testing.T) {
		rate, _ := imf.ParseRate(c.rate)
		start, _ := timecode.Parse(c.start, timecode.BaseOf(rate))
		env, found := testkit.Env(c.name)
		opt := Options{From: from, Timeline: timecode.Timeline{Rate: rate, Start: start, Duration: 5000}}
		doc, err := Read(t.Context(), imf.NewSource("cut", []byte(c.input)), opt, env)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(found.Codes(), " "); got != c.warning {
			t.Errorf("the findings are %v, want %q", *found, c.warning)
		}
		for form, doc := range inEveryForm(t, doc) {
			for frame, want := range c.want {
				if got := strings.Join(labelsAt(t, doc, frame), " + "); got != want {
					t.Fatalf("%s: frame %d has %q, want %q", form, frame, got, want)
				}
			}
		}
	})
}

func TestEDLSources(t *testing.T) {
	const hour = "01:00:00:00"
	for _, c := range []cutCase{
		{"changes of FCM", "29.97", "01:00:00;00", `FCM: DROP FRAME
001 D1 V C 02:00:59:29 02:01:00:03 01:00:59:28 01:01:00:02
FCM: NON-DROP FRAME
002 N1 V C 02:00:59:29 02:01:00:01 01:01:00:02 01:01:00:04
FCM: DROP FRAME
003 D2 V C 23:59:59:29 00:00:00:01 01:01:00:04 01:01:00:06`,
			map[int64]string{
				1798: "02:00:59;29 D1", 1799: "02:01:00;02 D1", 1801: "02:01:00:00 N1", 1803: "00:00:00;00 D2",
			}, ""},
		{"punctuation", "29.97", hour, "001 D V C 02:00:59;29 02:01:00;03 01:00:00:00 01:00:00:02",
			map[int64]string{1: "02:01:00;02 D"}, ""},
		{"names", "25", hour, `000001  Reel 12 (day) AA/V C 05:00:00:00 05:00:01:00 01:00:00:00 01:00:01:00
* SOURCE FILE: day.mov
000002  AX B C 06:00:00:00 06:00:01:00 01:00:01:00 01:00:02:00
*from clip name: Nuit d'été
000003  SOUND A2 C 06:00:00:00 06:00:01:00 01:00:01:00 01:00:02:00
* FROM CLIP NAME: music.wav
004  001 V C 01:00:00:05 01:00:00:06 01:00:00:05 01:00:00:06
 |C:ResolveColorBlue |M:Marker 1 |D:1`,
			map[int64]string{5: "05:00:00:05 Reel 12 (day)", 25: "06:00:00:00 Nuit d'été"}, ""},
		{"fades", "25", hour, `001 BL V C 00:00:00:00 00:00:00:00 01:00:00:00 01:00:00:00
001 AX V D 010 05:00:00:00 05:00:01:00 01:00:00:00 01:00:01:00
* FROM CLIP NAME: one
002 R2 V C 06:00:00:00 06:00:01:00 01:00:01:00 01:00:02:00
002 BL V D 005 00:00:00:00 00:00:01:00 01:00:02:00 01:00:03:00`,
			map[int64]string{0: "05:00:00:00 one", 49: "06:00:00:24 R2", 54: "06:00:01:04 R2", 55: ""}, ""},
		{"a dissolve between speeds", "25", hour, `001 AX V C 05:00:00:00 05:00:00:00 01:00:00:00 01:00:00:00
001 AX V D 010 06:00:00:00 06:00:00:12 01:00:00:00 01:00:01:00
M2 AX 012.5 06:00:00:00
M2 AX 050.0 05:00:00:00`,
			map[int64]string{9: "05:00:00:18 + 06:00:00:04", 10: "06:00:00:05"}, ""},
		{"layers", "25", hour, `001 BACK V K B 05:00:00:00 05:00:01:00 01:00:00:00 01:00:01:00
001 KEY  V K 000 06:00:00:00 06:00:00:10 01:00:00:00 01:00:00:10
002 TOP V3 C 07:00:00:00 07:00:00:10 01:00:00:05 01:00:00:15`,
			map[int64]string{5: "05:00:00:05 BACK + 06:00:00:05 KEY + 07:00:00:00 TOP", 15: "05:00:00:15 BACK"}, ""},
		{"speeds", "29.97", hour, `001 FAST V C 05:00:00:00 05:00:00:20 01:00:00:00 01:00:00:10
M2 FAST 059.9 05:00:00:00
002 BACK V C 06:00:00:00 06:00:00:10 01:00:00:10 01:00:00:20
M2 BACK -030.0 06:00:00:09
003 SLOW V C 00:00:00:01 00:00:00:06 01:00:00:20 01:00:01:00
M2 SLOW -015.0 00:00:00:01`,
			map[int64]string{
				9: "05:00:00:18 FAST", 10: "06:00:00:09 BACK", 19: "06:00:00:00 BACK", 21: "00:00:00:01 SLOW",
				24: "23:59:59:29 SLOW",
			}, ""},
		{"a rounded speed", "24", hour,
			"001 R V C 05:00:00:00 05:00:02:00 01:00:00:00 01:00:01:00\nM2 R 047.6 05:00:00:00",
			map[int64]string{0: "05:00:00:00 R", 23: "05:00:01:21 R"}, "cut-source-inexact"},
		{"no speed", "25", hour, "001 R V C 05:00:00:00 05:00:02:00 01:00:00:00 01:00:01:00",
			map[int64]string{0: "05:00:00:00 R", 1: "R"}, "cut-source-unknown"},
		{"a speed curve", "25", hour,
			"001 R V C 05:00:00:00 05:00:02:00 01:00:00:00 01:00:01:00\nM2 R 050.0 05:00:00:00\n* TIMEWARP EFFECT AT SEQUENCE TC 01:00:00:00.",
			map[int64]string{0: "05:00:00:00 R", 1: "R"}, "cut-source-unknown"},
		{"a faster source", "25", hour, "001 R V C 05:00:00:40 05:00:01:40 01:00:00:00 01:00:01:00",
			map[int64]string{0: "R"}, "cut-source-unknown"},
	} {
		c.run(t, "edl-sources")
	}
}

func TestOTIOSources(t *testing.T) {
	time := func(value, rate float64) string {
		return fmt.Sprintf(`{"OTIO_SCHEMA":"RationalTime.1","value":%v,"rate":%v}`, value, rate)
	}
	trim := func(start, length, rate float64) string {
		return fmt.Sprintf(`"source_range":{"start_time":%s,"duration":%s}`, time(start, rate), time(length, rate))
	}
	item := func(schema string, members ...string) string {
		return fmt.Sprintf(`{"OTIO_SCHEMA":"%s.1",%s}`, schema, strings.Join(members, ","))
	}
	clip := func(name string, start, length float64, more ...string) string {
		return item("Clip", append(more, `"name":"`+name+`"`, trim(start, length, 25))...)
	}
	children := func(items ...string) string { return `"children":[` + strings.Join(items, ",") + `]` }
	track := func(items ...string) string { return item("Track", `"kind":"Video"`, children(items...)) }
	timeline := func(rate float64, tracks ...string) string {
		return item("Timeline", `"global_start_time":`+time(math.Round(rate)*3600, rate),
			`"tracks":`+item("Stack", children(tracks...)))
	}
	speed := func(s string) string { return `"effects":[` + item("LinearTimeWarp", `"time_scalar":`+s) + `]` }
	dissolve := item("Transition", `"in_offset":`+time(2, 25), `"out_offset":`+time(3, 25))
	const hour = "01:00:00:00"
	for _, c := range []cutCase{
		{"layers and gaps", "25", hour, timeline(25,
			track(clip("a", 100, 10), item("Gap", trim(0, 5, 25)), clip("off", 0, 5, `"enabled":false`),
				clip("bars", 0, 5, `"media_reference":`+item("GeneratorReference", `"name":""`)), clip("b", 200, 10)),
			item("Track", `"kind":"Audio"`, children(clip("sound", 0, 50))),
			track(clip("top", 300, 2))),
			map[int64]string{1: "00:00:04:01 a + 00:00:12:01 top", 10: "", 15: "", 20: "", 25: "00:00:08:00 b", 35: ""},
			""},
		{"a dissolve", "25", hour, timeline(25, track(clip("a", 100, 10), dissolve, clip("b", 200, 10))),
			map[int64]string{
				7: "00:00:04:07 a", 8: "00:00:04:08 a + 00:00:07:23 b", 12: "00:00:04:12 a + 00:00:08:02 b",
				13: "00:00:08:03 b",
			}, ""},
		{"nesting", "25", hour, timeline(25, track(clip("a", 0, 10),
			item("Stack", trim(4, 5, 25), speed("2"),
				children(track(clip("x", 100, 8), clip("y", 200, 50)), track(clip("z", 300, 50)))))),
			map[int64]string{11: "00:00:04:06 x + 00:00:12:06 z", 12: "00:00:08:00 y + 00:00:12:08 z", 15: ""}, ""},
		{"speeds", "25", hour, timeline(25,
			track(clip("third", 100, 10, speed("0.3333333333333333")), clip("held", 200, 10, speed("0")),
				item("Clip", `"name":"fifty"`, trim(1040, 20, 50)))),
			map[int64]string{
				2: "00:00:04:00 third", 9: "00:00:04:03 third", 19: "00:00:08:00 held", 21: "00:00:20:42 fifty",
			}, ""},
		{"reverse", "25", hour, timeline(25, track(clip("r", 100, 10, speed("-1")))),
			map[int64]string{9: "00:00:03:16 r"}, "cut-source-assumed"},
		{"a speed curve", "25", hour,
			timeline(25, track(clip("r", 100, 10, `"effects":[`+item("TimeEffect", `"name":""`)+`]`))),
			map[int64]string{0: "r"}, "cut-source-unknown"},
		{"29.97", "29.97", hour, timeline(29.97002997002997,
			track(item("Clip", `"name":"n"`, trim(1800, 10, 29.97002997002997)))),
			map[int64]string{0: "00:01:00:00 n"}, "cut-source-assumed"},
	} {
		c.run(t, "otio-sources")
	}
}

func TestCutsThatAreRefused(t *testing.T) {
	const event = "001 R V C 05:00:00:00 05:00:01:00 01:00:00:00 01:00:01:00\n"
	for _, c := range []struct{ from, input, says string }{
		{"edl", event, "edl-sources"},
		{"edl-sources", event + "002 R V C 05:00:00:00 05:00", "cut:2: the event is damaged"},
		{"edl-sources", event + "M2 R fast 05:00:00:00", "cut:2: the motion effect is damaged"},
		{"edl-sources", strings.Replace(event, " C ", " X ", 1), "transition is not known"},
		{"edl-sources", strings.Replace(event, " R ", " BL ", 1), "no picture"},
		{"edl-sources", strings.Replace(event, "01:00:01:00", "00:59:00:00", 1), "ends before it starts"},
		{"otio-sources", `{"OTIO_SCHEMA":"Timeline.1"}`, "no picture"},
	} {
		opt := Options{From: c.from, Rate: imf.Rate{Num: 25, Den: 1}}
		_, err := Read(t.Context(), imf.NewSource("cut", []byte(c.input)), opt, imf.Env{})
		if err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%q: got the error %v, want one that says %q", c.input, err, c.says)
		}
	}
}

func FuzzCuts(f *testing.F) {
	sample, _ := os.ReadFile(testkit.Repo("samples", "cut.edl"))
	f.Add(sample)
	f.Add([]byte(`{"OTIO_SCHEMA":"Track.1","children":[{"OTIO_SCHEMA":"Clip.1","effects":[{"OTIO_SCHEMA":"LinearTimeWarp.1","time_scalar":0.5}],
"source_range":{"start_time":{"value":9,"rate":24},"duration":{"value":9,"rate":24}}},{"OTIO_SCHEMA":"Transition.1","out_offset":{"value":2,"rate":24}}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, from := range []string{"edl-sources", "otio-sources"} {
			opt := Options{From: from, Rate: imf.Rate{Num: 25, Den: 1}}
			doc, err := Read(t.Context(), imf.NewSource("cut", data), opt, imf.Env{})
			if err != nil {
				continue
			}
			if err := Write(t.Context(), new(bytes.Buffer), doc, "tlc-klv", opt, imf.Env{}); err != nil {
				t.Errorf("%s gave labels that cannot be written: %v", from, err)
			}
		}
	})
}

func TestACutKeepsItsSchemeAndStart(t *testing.T) {
	opt := Options{From: "edl-sources", Rate: imf.Rate{Num: 25, Den: 1}, Start: "10:00:00:00"}
	for _, form := range []string{"xml", "json"} {
		var b bytes.Buffer
		err := Convert(t.Context(), &b, testkit.Source(t, testkit.Repo("samples", "cut.edl")), form, opt, imf.Env{})
		if err != nil {
			t.Fatal(err)
		}
		src := imf.NewSource("cut", b.Bytes())
		summary, _ := simplescheme.Check(t.Context(), src, imf.Env{})
		if !slices.Equal(summary.Schemes, []string{tlcbridge.TLCURI, simplescheme.URI}) {
			t.Errorf("%s: the schemes are %q", form, summary.Schemes)
		}
		doc, _ := Read(t.Context(), src, Options{}, imf.Env{})
		if tl, _ := (Options{}).TimelineFor(doc); tl.Start.String() != opt.Start {
			t.Errorf("%s: the start is %s", form, tl.Start)
		}
	}
}

func TestAnOptionCountsRecordAndSource(t *testing.T) {
	const edl = "FCM: NON-DROP FRAME\n001 R V C 02:00:59:29 02:01:00:03 00:01:00:02 00:01:00:04\n"
	opt := Options{From: "edl-sources", Rate: imf.Rate{Num: 30000, Den: 1001}, Counting: markers.DropFrame}
	doc, err := Read(t.Context(), imf.NewSource("cut", []byte(edl)), opt, imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	if got := labelsAt(t, doc, 1801); !slices.Equal(got, []string{"02:01:00;02 R"}) {
		t.Errorf("got %q", got)
	}
}
