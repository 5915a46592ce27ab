package markers

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
)

var (
	fps24   = imf.Rate{Num: 24, Den: 1}
	fps25   = imf.Rate{Num: 25, Den: 1}
	fps2398 = imf.Rate{Num: 24000, Den: 1001}
	fps2997 = imf.Rate{Num: 30000, Den: 1001}

	at25 = Options{Rate: fps25}
)

// composition returns the options for a composition of so many minutes.
func composition(rate imf.Rate, start string, minutes int64) Options {
	tl := timecode.Timeline{Rate: rate, Duration: minutes * 60 * rate.Num / rate.Den}
	if start != "" {
		tl.Start = testkit.Must(timecode.Parse(start, timecode.BaseOf(rate)))
	}
	return Options{Timeline: tl}
}

func withStart(opt Options, start string) Options {
	opt.Start = start
	return opt
}

func withRate(opt Options, rate imf.Rate) Options {
	opt.Rate = rate
	return opt
}

// describe gives each event as "start..end name part=value".
func describe(t testing.TB, doc *simplescheme.Document) []string {
	t.Helper()
	events, err := doc.Collect()
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, e := range events {
		m, _ := FromFields(e.Fields)
		line := fmt.Sprintf("%s..%s %s", e.Start, e.End, m.Name)
		for i, p := range m.parts() {
			if i > 0 && *p.value != "" {
				line += " " + p.name + "=" + *p.value
			}
		}
		if m.Intended {
			line += " intended"
		}
		for _, x := range m.Extra {
			line += " +" + x.Name + "=" + x.Value
		}
		lines = append(lines, line)
	}
	return lines
}

// A readCase is a list and what it gives: events and notes, or an error.
type readCase struct {
	name   string
	in     string
	format Format // what Detect says, unless forced
	forced bool
	opt    Options
	rate   imf.Rate // checked if set
	want   []string
	notes  string // codes, sorted, without their prefix
	err    string
}

func codes(found *testkit.Findings) string {
	return strings.ReplaceAll(strings.Join(found.Codes(), " "), "markers-", "")
}

func runReads(t *testing.T, format Format, cases []readCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			if testing.Short() && strings.Contains(c.err, "limit of") {
				t.Skip("reaching a limit takes long")
			}
			src, format := imf.NewSource("list", []byte(c.in)), cmp.Or(c.format, format)
			if got, _ := Detect(src); got != format && !c.forced {
				t.Errorf("detected as %q, want %q", got, format)
			}
			env, found := testkit.Env("")
			doc, err := Read(src, format, c.opt, env)
			if c.err != "" || err != nil {
				if c.err == "" || err == nil || !strings.Contains(err.Error(), c.err) {
					t.Fatalf("got error %v\nwant %q", err, c.err)
				}
				return
			}
			if got := describe(t, doc); !slices.Equal(got, c.want) {
				t.Errorf("got  %q\nwant %q", got, c.want)
			}
			if c.rate.Valid() && !doc.EditRate.Equal(c.rate) {
				t.Errorf("rate %s, want %s", doc.EditRate, c.rate)
			}
			if codes(found) != c.notes {
				t.Errorf("notes %v, want %q", *found, c.notes)
			}
		})
	}
}

func events(lines ...string) []string { return lines }

// event makes a marker; "" is a count that is absent.
func event(start, end string, m Marker) simplescheme.Event {
	e := simplescheme.Event{ID: "e" + start, Fields: m.Fields()}
	e.Start, _ = simplescheme.ParseCount(start)
	e.End, _ = simplescheme.ParseCount(end)
	return e
}

func document(rate imf.Rate, events ...simplescheme.Event) *simplescheme.Document {
	return &simplescheme.Document{ID: "urn:example:d", EditRate: rate, Events: simplescheme.EventsOf(events...)}
}

func write(t testing.TB, doc *simplescheme.Document, format Format, opt Options) (string, *testkit.Findings) {
	t.Helper()
	var out bytes.Buffer
	env, found := testkit.Env("")
	if err := Write(&out, doc, format, opt, env); err != nil {
		t.Fatal(err)
	}
	return out.String(), found
}

// read recognises a list and reads it.
func read(t testing.TB, src imf.Source, want Format, opt Options) (*simplescheme.Document, *testkit.Findings) {
	t.Helper()
	if format, _ := Detect(src); format != want {
		t.Errorf("detected as %q, want %q", format, want)
	}
	env, found := testkit.Env("")
	doc, err := Read(src, want, opt, env)
	if err != nil {
		t.Fatal(err)
	}
	return doc, found
}

func inMemory(s string) imf.Source { return imf.NewSource("list", []byte(s)) }

var writable = []Format{CSV, TSV, EDL, Avid, Premiere, OTIO, WebVTT, SRT, FFMetadata}
