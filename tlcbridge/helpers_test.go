package tlcbridge_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

var (
	labelForms = []tlc.Form{tlc.XML, tlc.JSON, tlc.RegXML, tlc.KLV, tlc.MXF}
	eventForms = []simplescheme.Form{simplescheme.XML, simplescheme.JSON}

	fps24, fps25, fps50 = imf.Rate{Num: 24, Den: 1}, imf.Rate{Num: 25, Den: 1}, imf.Rate{Num: 50, Den: 1}
	fps2997             = imf.Rate{Num: 30000, Den: 1001}
	nanosecond          = imf.Rate{Num: 1e9, Den: 1}
)

func timecodeAt(rate imf.Rate, frames int64, drop bool) *tlc.BasicTimecode {
	base := uint16((rate.Num + rate.Den - 1) / rate.Den)
	return &tlc.BasicTimecode{Dynamic: tlc.Dynamic{Rate: rate}, Start: frames, Base: base, Drop: drop}
}

func segmentOf(start, length int64, items ...tlc.Item) tlc.Segment {
	return tlc.Segment{Start: start, Duration: &length, Label: &tlc.Label{Items: items}}
}

func trackOf(rate imf.Rate, segments ...tlc.Segment) []*tlc.Track {
	return []*tlc.Track{{ID: 1, EditRate: rate, Segments: segments}}
}

func eventsOf(tracks []*tlc.Track, rate imf.Rate) (*simplescheme.Document, []simplescheme.Event) {
	doc := testkit.Must(tlcbridge.FromTLC(tracks, rate, imf.Env{}))
	return doc, testkit.Must(doc.Collect())
}

func writeLabels(tracks []*tlc.Track, form tlc.Form) imf.Source {
	var b bytes.Buffer
	testkit.Must(0, tlc.Write(&b, tracks, form, imf.Env{}))
	return imf.NewSource("labels", b.Bytes())
}

func writeEvents(doc *simplescheme.Document, form simplescheme.Form) []byte {
	var b bytes.Buffer
	testkit.Must(0, simplescheme.Write(&b, doc, form))
	return b.Bytes()
}

// throughEvents takes tracks to a document's text and back.
func throughEvents(tracks []*tlc.Track, rate imf.Rate, form simplescheme.Form) []*tlc.Track {
	text := writeEvents(testkit.Must(tlcbridge.FromTLC(tracks, rate, imf.Env{})), form)
	doc := testkit.Must(simplescheme.Read(imf.NewSource("events", text), imf.Env{}))
	return testkit.Must(tlcbridge.ToTLC(doc, imf.Env{}))
}

func sameTracks(t *testing.T, what string, got, want []*tlc.Track) {
	t.Helper()
	for _, tracks := range [][]*tlc.Track{got, want} {
		for _, track := range tracks {
			track.Place = imf.Place{}
			for i := range track.Segments {
				track.Segments[i].Place = imf.Place{}
			}
		}
	}
	if !reflect.DeepEqual(got, want) {
		a, b := testkit.Must(json.Marshal(got)), testkit.Must(json.Marshal(want))
		same := 0
		for same < min(len(a), len(b)) && a[same] == b[same] {
			same++
		}
		from := max(same-150, 0)
		t.Fatalf("%s:\ngot  ...%.400s\nwant ...%.400s", what, a[from:], b[from:])
	}
}

// A dice makes random tracks that every form can hold.
type dice struct{ *rand.Rand }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func maybe[T any](d dice, v T) *T { return pick(d, nil, &v) }

func (d dice) rate() imf.Rate {
	return pick(d, fps24, fps25, fps50, fps2997, imf.Rate{Num: 24000, Den: 1001}, imf.Rate{Num: 48000, Den: 1})
}

func (d dice) text() string {
	return pick(d, "A001", " padded ", "<a href=\"x\">&amp;", "Süd 映像 🎬", "two\r\nlines", "\n", "007", "null", "")
}

func (d dice) count() int64 { return pick(d, 0, -1, 1<<53+1, d.Int64N(1<<20), d.Int64()) }

func (d dice) extra() []tlc.Property {
	const key = "urn:smpte:ul:060e2b34.01010101.0e7f0101.01000000"
	return pick(d, nil, nil, []tlc.Property{{Namespace: key, Name: "Unknown", Value: "00ff10"}})
}

func (d dice) dynamic() tlc.Dynamic {
	return tlc.Dynamic{Rate: d.rate(), Duration: maybe(d, d.count())}
}

func (d dice) increment() *tlc.Increment {
	return maybe(d, tlc.Increment{Property: mxf.LookupClass("TLC_NTP").Property("NTP_Time").Key,
		Amounts: pick(d, nil, []int64{0, d.count()}),
		Moduli:  pick(d, nil, []int64{0, 60}), Flags: pick(d, nil, []uint32{d.Uint32()}), Extra: d.extra()})
}

func (d dice) interval() tlc.Interval {
	return tlc.Interval{
		Increment: d.increment(),
		TimeScale: maybe(d, tlc.TimeScale{Tag: "TAI", Offset: maybe(d, d.count()), Upstream: pick(d, "", "None"),
			Resolution: maybe(d, imf.Rate{Den: 1}),
			Precision:  maybe(d, imf.Rate{Num: -3, Den: 7}), LeapSeconds: maybe(d, int8(d.Int32())), Extra: d.extra()}),
		TimeZone: pick(d, nil, &tlc.TimeZone{},
			&tlc.TimeZone{Tag: "America/Lima", Offset: maybe(d, int32(-300)), Upstream: "UTC"}),
		Calendar: maybe(d, tlc.Calendar{Tag: "Gregorian", Offset: maybe(d, d.Int32()),
			Upstream: pick(d, "", "Gregorian")}),
	}
}

// itemClasses counts the twelve concrete classes and two kinds of extension.
const itemClasses = 14

func (d dice) item(class int) tlc.Item {
	tc := tlc.BasicTimecode{Dynamic: d.dynamic(), Interval: d.interval(), Start: d.count(),
		Base: pick[uint16](d, 30, 60, 48000), Drop: d.IntN(2) == 0,
		TrackNumber: maybe(d, d.Uint32()), DisplayFormat: pick(d, "", "ST258", "Unknown"), Extra: d.extra()}
	ptp := tlc.PTP{Dynamic: d.dynamic(), Interval: tlc.Interval{Increment: d.increment()},
		Time: tlc.PTPCount{Seconds: d.Int64N(1<<48) - 1<<47, Nanoseconds: d.Uint32N(1e9)}, Extra: d.extra()}
	const key = "urn:smpte:ul:060e2b34.02530101.0e7f0101.01000000"
	return [itemClasses]tlc.Item{
		&tlc.SourceName{Name: d.text(), Extra: d.extra()},
		&tlc.SourceIdentifier{Identifier: d.text(), Kind: d.text()},
		&tlc.BasicUMID{UMID: mxf.NewUMID(imf.ID{byte(d.Int32()), 15: 1})},
		&tlc.MediaCount{Dynamic: d.dynamic(), Count: d.count()},
		&tc, &tlc.AugmentedTimecode{BasicTimecode: tc}, &tlc.ST2059Timecode{BasicTimecode: tc},
		&tlc.ST12Timecode{BasicTimecode: tc, TimeBits: pick(d, nil, []uint32{d.Uint32()}),
			UserBits: []uint32{1, 0xffffffff}, DBBPairs: pick(d, nil, []uint16{0xffff})},
		&tlc.EdgeCode{Dynamic: d.dynamic(), Interval: d.interval(), Start: d.count(), Film: tlc.FilmKind(d.IntN(7)),
			Format: tlc.EdgeFormat(d.IntN(9)), Header: []byte(fmt.Sprint("K\x00", d.IntN(99)))},
		&ptp, &tlc.ST2059PTP{PTP: ptp},
		&tlc.NTP{Dynamic: d.dynamic(), Interval: d.interval(), Seconds: d.count()},
		&tlc.Unknown{Name: "Unknown", Namespace: key, Extra: d.extra()},
		&tlc.Unknown{Name: "Unknown", Namespace: key, Base: &tlc.MediaCount{Dynamic: d.dynamic(), Count: d.count()},
			Extra: d.extra()},
	}[class]
}

// tracks returns tracks at one rate that hold every class of item.
func (d dice) tracks() []*tlc.Track {
	var tracks []*tlc.Track
	rate := pick(d, d.rate(), imf.Rate{Num: 1920000000, Den: 1})
	for id := range 1 + d.Uint32N(2) {
		t := &tlc.Track{ID: id + 7, Number: pick(d, 0, d.Uint32()), Name: d.text(), EditRate: rate,
			Origin:   pick(d, 0, d.Int64N(2000)-1000),
			Duration: maybe(d, d.Int64N(1<<40)), Schemes: []string{tlc.AnnotatedProfile}, Extra: d.extra(),
			SequenceExtra: d.extra()}
		position := d.Int64N(100)
		derivation := &tlc.Derivation{Package: mxf.NewUMID(imf.ID{1}), TrackID: 3, Start: d.count(),
			Duration: maybe(d, int64(9))}
		for i, class := range d.Perm(itemClasses) {
			length := 1 + d.Int64N(rate.Num/rate.Den*20)
			s := segmentOf(position, length, d.item(class), d.item(d.IntN(itemClasses)))
			s.Label.Items = pick(d, s.Label.Items, s.Label.Items[:1])
			s.Label.Extra = d.extra()
			s.Duration = pick(d, nil, new(int64(0)), s.Duration, s.Duration)
			s.Comment = d.text()
			s.Scheme = pick(d, "", tlc.AnnotatedProfile)
			s.Extra = d.extra()
			if i == 3 || i == 4 {
				s.Derived = []*tlc.Derivation{derivation}
			}
			t.Segments = append(t.Segments, s)
			position += length + pick[int64](d, 0, 5)
		}
		t.Segments = append(t.Segments,
			tlc.Segment{Start: position, Duration: new(int64(4)), Label: pick(d, nil, &tlc.Label{})})
		tracks = append(tracks, t)
	}
	return tracks
}
