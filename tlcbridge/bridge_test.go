package tlcbridge_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/schemetest"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

func TestEveryItemSurvivesEveryForm(t *testing.T) {
	for seed := range uint64(12) {
		d := dice{rand.New(rand.NewPCG(seed, 1))}
		want := d.tracks()
		for _, form := range labelForms {
			src := writeLabels(want, form)
			if got, _ := tlc.Detect(src); got != form && (form != tlc.MXF || got != "") {
				t.Fatalf("%s is detected as %q", form, got)
			}
			got := testkit.Must(tlc.Read(src, form, tlc.Options{}, imf.Env{}))
			sameTracks(t, fmt.Sprint("seed ", seed, " ", form), got, want)
			rate := pick(d, imf.Rate{}, d.rate())
			got = throughEvents(got, rate, pick(d, eventForms...))
			sameTracks(t, fmt.Sprint("seed ", seed, " events at ", rate), got, want)
		}
	}
}

func readCorpusLabels(t *testing.T, name string, mend *strings.Replacer) []*tlc.Track {
	src := testkit.Source(t, testkit.Corpus(t, "tlc", name))
	if mend != nil {
		printed := testkit.Must(os.ReadFile(testkit.Corpus(t, "tlc", name)))
		src = imf.NewSource(name, []byte(mend.Replace(string(printed))))
	}
	form, found := tlc.Detect(src)
	if !found {
		form = tlc.MXF
	}
	return testkit.Must(tlc.Read(src, form, tlc.Options{}, imf.Env{}))
}

func TestDiscontinuousExample(t *testing.T) {
	want := []string{
		"0 119 971028 09:00:00;00 09:00:03;28",
		"121 238 971149 09:00:04;01 09:00:07;27",
		"242 360 1684853 15:36:57;29 15:37:01;28",
		"360 478 2535400 23:29:57;28 23:30:01;25",
		"478 486 973797 09:00:59:27 09:01:00:04",
		"486 600 64 00:00:02;04 00:00:05;27",
	}
	var first []simplescheme.Event
	for _, name := range []string{"st2134-8.7-discontinuous.xml", "discontinuous.mxf", "discontinuous.regxml.xml"} {
		for _, form := range eventForms {
			doc, _ := eventsOf(readCorpusLabels(t, name, nil), imf.Rate{})
			events := schemetest.Events(t, schemetest.Through(t, doc, form))
			var got []string
			for _, e := range events {
				item := e.Fields.Get("DMFramework").Fields.Get("TLCItems").Fields[0]
				frames := item.Fields.Get("BasicTimecodeStart").Fields.Get("Frames").Value
				length := testkit.Must(e.End.Int64()) - testkit.Must(e.Start.Int64())
				last := testkit.Must(tlcbridge.LabelAt(e, fps2997.Seconds(length-1)))
				got = append(got, fmt.Sprintf("%s %s %s %s %s", e.Start, e.End, frames, e.Summary(), last))
			}
			if doc.EditRate != fps2997 || !slices.Equal(got, want) {
				t.Errorf("%s as %s at %s: %q", name, form, doc.EditRate, got)
			}
			if first == nil {
				first = events
			} else if !reflect.DeepEqual(events, first) {
				t.Errorf("%s as %s gives other events", name, form)
			}
		}
	}
}

func TestCorpusLabels(t *testing.T) {
	const ptp = "2022-10-14T15:29:30.356801000 TAI"
	for _, c := range []struct {
		name string
		mend *strings.Replacer
		end  int64
		want []string
	}{
		{"st2134-8.4-basic.xml", nil, 600, []string{"01:00:00;00"}},
		{"st2134-8.4-basic.as-printed.json", strings.NewReplacer(`{ "DMFramework"`, `"DMFramework"`,
			"\n              }\n", "\n"), 600, []string{"01:00:00;00"}},
		{"st2134-8.5-annotated.xml", nil, 600, []string{"01:00:00;00 P1060225"}},
		{"st2134-8.6-ptp.xml", strings.NewReplacer("</ ", "</"), 17982017982018, []string{ptp}},
		{"every-item.mxf", nil, 12 * 1920000000, []string{"Kamera Süd 映像", "A001C002",
			"urn:smpte:umid:060a2b34.01010105.01010f20.13000000.00010203.04050607.08090a0b.0c0d0e0f",
			"9007199254740993", "10:00:00:00",
			"KU229611 7716+00",
			"12:00:00:00 (zone Europe/Paris UTC+01:00, scale TAI +37 s, calendar Gregorian +19279 days)",
			"12:00:00:00", "13:00:00:00", ptp, ptp, "2022-10-14T15:28:53Z"}},
	} {
		tracks := readCorpusLabels(t, c.name, c.mend)
		_, events := eventsOf(tracks, imf.Rate{})
		var got []string
		for _, e := range events {
			got = append(got, e.Fields.Get("label").Value)
		}
		if end := events[len(events)-1].End; !slices.Equal(got, c.want) || end != simplescheme.At(c.end) {
			t.Errorf("%s: %q to %s", c.name, got, end)
		}
		for _, form := range eventForms {
			sameTracks(t, c.name, throughEvents(tracks, imf.Rate{}, form), tracks)
		}
	}
}

func countsOf(events []simplescheme.Event) (s string) {
	for _, e := range events {
		s += fmt.Sprintf("[%s,%s)", e.Start, e.End)
	}
	return s
}

func TestCounts(t *testing.T) {
	name := &tlc.SourceName{Name: "A"}
	origin := trackOf(fps25, segmentOf(0, 50, name), segmentOf(100, 50, name))
	origin[0].Origin = 25
	for _, c := range []struct {
		name       string
		tracks     []*tlc.Track
		rate, want imf.Rate
		counts     string
		rounded    bool
	}{
		{"origin", origin, imf.Rate{}, fps25, "[-25,25)[75,125)", false},
		{"origin at another rate", origin, fps50, fps50, "[-50,50)[150,250)", false},
		{"no duration", trackOf(fps25, segmentOf(0, 0, name), tlc.Segment{Start: 5}, segmentOf(10, 7, name)),
			imf.Rate{}, fps25, "[0,17)[5,17)[10,17)", false},
		{"no duration at the end", trackOf(fps25, segmentOf(0, 5, name), segmentOf(9, 0, name)), imf.Rate{}, fps25,
			"[0,5)[9,9)", false},
		{"rounded", trackOf(fps24, segmentOf(10, 4, name)), fps25, fps25, "[10,15)", true},
		{"no collapse", trackOf(nanosecond, segmentOf(1e9, 5, name)), fps25, fps25, "[25,26)", true},
		{"two rates", append(trackOf(fps24, segmentOf(1, 1, name)), trackOf(fps25, segmentOf(1, 1, name))...),
			imf.Rate{}, imf.Rate{Num: 600, Den: 1}, "[25,50)[24,48)", false},
	} {
		env, found := testkit.Env("")
		doc := testkit.Must(tlcbridge.FromTLC(c.tracks, c.rate, env))
		got := countsOf(testkit.Must(doc.Collect()))
		if got != c.counts || doc.EditRate != c.want || found.Has(rule.TLCRounded) != c.rounded {
			t.Errorf("%s: %s at %s, %v", c.name, got, doc.EditRate, *found)
		}
		sameTracks(t, c.name, testkit.Must(tlcbridge.ToTLC(doc, env)), c.tracks)
	}
	_, err := tlcbridge.FromTLC(trackOf(fps25, segmentOf(math.MaxInt64/2, 1)), nanosecond, imf.Env{})
	if !errors.Is(err, imf.ErrOverflow) {
		t.Errorf("overflow: %v", err)
	}
}

func TestSourcesAreObjects(t *testing.T) {
	a, b := &tlc.SourceName{Name: "A"}, &tlc.SourceName{Name: "B"}
	id := &tlc.SourceIdentifier{Identifier: "7", Kind: "Reel"}
	doc, events := eventsOf(trackOf(fps25, segmentOf(0, 1, a, id), segmentOf(1, 1, b), segmentOf(2, 1, id, a),
		segmentOf(3, 1, timecodeAt(fps25, 0, false))), imf.Rate{})
	var got []string
	for _, e := range events {
		var text string
		isSource := func(o simplescheme.Object) bool { return o.ID == e.Fields.Get("source").Value }
		if i := slices.IndexFunc(doc.Objects, isSource); i >= 0 {
			text = fmt.Sprint(i, doc.Objects[i].Fields.Get("name").Value, doc.Objects[i].Fields.Get("identifier").Value)
		}
		got = append(got, text)
	}
	if !slices.Equal(got, []string{"1A7", "2B", "1A7", ""}) || len(doc.Objects) != 3 {
		t.Errorf("%q among %d objects", got, len(doc.Objects))
	}
}

func TestToTLCOfEditedEvents(t *testing.T) {
	doc, events := eventsOf(trackOf(fps25, segmentOf(0, 10, timecodeAt(fps25, 0, false)),
		segmentOf(10, 10, timecodeAt(fps25, 500, false))), imf.Rate{})
	events[1].Start = simplescheme.At(5)
	doc.Events = simplescheme.EventsOf(events[1], simplescheme.Event{ID: "other"}, events[0])
	env, found := testkit.Env("")
	tracks := testkit.Must(tlcbridge.ToTLC(doc, env))
	if len(tracks) != 2 || tracks[1].Segments[0].Start != 5 ||
		!slices.Equal(found.Codes(), []string{rule.TLCDropped.Code, rule.TLCSplit.Code}) {
		t.Errorf("%d tracks, %v", len(tracks), *found)
	}
	writeLabels(tracks, tlc.MXF)

	with := func(name, value string) simplescheme.Event {
		e := events[0]
		e.Fields = append(simplescheme.Fields{{Namespace: tlcbridge.TLCURI, Name: name, Value: value}}, e.Fields...)
		return e
	}
	for want, edited := range map[string][]simplescheme.Event{
		"there is no object":    {with("track", "gone")},
		"not a time in seconds": {with("phase", "1e999999999")},
		"needs a startCount":    {{ID: "e", Fields: events[0].Fields}},
		"limit of 64":           slices.Repeat(events[:1], 65),
		"does not fit in 64": {{ID: "e", Start: testkit.Must(simplescheme.ParseCount(strings.Repeat("9", 30))),
			Fields: events[0].Fields}},
	} {
		doc.Events = simplescheme.EventsOf(edited...)
		if _, err := tlcbridge.ToTLC(doc, env); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if _, err := tlcbridge.ToTLC(&simplescheme.Document{EditRate: fps25}, env); !errors.Is(err, tlc.ErrNoTracks) {
		t.Errorf("no labels: %v", err)
	}
}

// schemeSamples returns documents that use every field, and one that misuses one.
func schemeSamples(form simplescheme.Form) (good [][]byte, bad []byte) {
	for seed := range uint64(6) {
		tracks := dice{rand.New(rand.NewPCG(seed, 2))}.tracks()
		tracks[0].Definitions = []tlc.SchemeDefinition{{ID: "house", Name: "House",
			Frameworks: []tlc.FrameworkDefinition{{ID: "f", Objects: []tlc.ObjectConstraint{{ID: "o"}}}}}}
		doc, events := eventsOf(tracks, fps25)
		e := testkit.Must(tlcbridge.Cut(eventOf(fps25, timecodeAt(fps25, 0, false)), big.NewRat(1, 50), nil))
		e.ID = "cut"
		doc.Events = simplescheme.EventsOf(append(events, e)...)
		good = append(good, writeEvents(doc, form))
	}
	return good, bytes.ReplaceAll(good[0], []byte("Nanoseconds"), []byte("Nanos"))
}

func TestJSONSchemaOfTLC(t *testing.T) {
	data := testkit.Must(os.ReadFile(testkit.Repo("docs", "schemas", "tlc.schema.json")))
	schema := testkit.Must(jsonschema.CompileString("tlc.schema.json", string(data)))
	validate := func(text []byte) error {
		var v any
		testkit.NoError(t, json.Unmarshal(text, &v))
		return schema.Validate(v)
	}
	good, bad := schemeSamples(simplescheme.JSON)
	for _, text := range good {
		if err := validate(text); err != nil {
			t.Errorf("%#v", err)
		}
	}
	if validate(bad) == nil {
		t.Error("a misspelt member passes")
	}
}

func TestXSDOfTLC(t *testing.T) {
	xmllint := testkit.Tool(t, "xmllint")
	imports := fmt.Appendf(nil, `<schema xmlns="http://www.w3.org/2001/XMLSchema">
		<import namespace=%q schemaLocation=%q/><import namespace=%q schemaLocation=%q/></schema>`,
		simplescheme.Namespace, filepath.ToSlash(testkit.Repo("simplescheme", "schema", "simple-scheme.xsd")),
		tlcbridge.TLCURI, filepath.ToSlash(testkit.Repo("docs", "schemas", "tlc.xsd")))
	both := filepath.Join(t.TempDir(), "both.xsd")
	testkit.NoError(t, os.WriteFile(both, imports, 0o666))
	validate := func(text []byte) ([]byte, error) {
		cmd := exec.Command(xmllint, "--nonet", "--noout", "--schema", both, "-")
		cmd.Stdin = bytes.NewReader(text)
		return cmd.CombinedOutput()
	}
	good, bad := schemeSamples(simplescheme.XML)
	for _, text := range good {
		if out, err := validate(text); err != nil {
			t.Errorf("%.2000s", out)
		}
	}
	if _, err := validate(bad); err == nil {
		t.Error("a misspelt element passes")
	}
}
