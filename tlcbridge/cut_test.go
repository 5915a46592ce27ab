package tlcbridge_test

import (
	"io"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// eventOf returns the event of a segment of a million edit units.
func eventOf(rate imf.Rate, items ...tlc.Item) simplescheme.Event {
	_, events := eventsOf(trackOf(rate, segmentOf(0, 1e6, items...)), imf.Rate{})
	return events[0]
}

func TestLabelAt(t *testing.T) {
	stepping := func(amounts, moduli []int64) tlc.Interval {
		return tlc.Interval{Increment: &tlc.Increment{Amounts: amounts, Moduli: moduli}}
	}
	at25, lastNanosecond := tlc.Dynamic{Rate: fps25}, tlc.PTPCount{Seconds: 59, Nanoseconds: 999999999}
	for _, c := range []struct {
		item    tlc.Item
		seconds *big.Rat
		want    string
	}{
		{timecodeAt(fps2997, 1799, true), fps2997.Seconds(1), "00:01:00;02"},
		{timecodeAt(fps2997, 17981, true), fps2997.Seconds(1), "00:10:00;00"},
		{timecodeAt(fps2997, 1799, false), fps2997.Seconds(1), "00:01:00:00"},
		{timecodeAt(fps2997, 2589407, true), fps2997.Seconds(2), "00:00:00;01"},
		{timecodeAt(fps25, 2159999, false), big.NewRat(1, 25), "00:00:00:00"},
		{timecodeAt(fps25, 0, false), big.NewRat(3, 50), "00:00:00:01"},
		{timecodeAt(fps50, 0, false), big.NewRat(3, 25), "00:00:00:06"},
		{&tlc.BasicTimecode{Dynamic: at25, Interval: stepping([]int64{2}, nil), Base: 50}, big.NewRat(26, 25),
			"00:00:01:02"},
		{&tlc.BasicTimecode{Dynamic: at25, Interval: stepping([]int64{-1}, []int64{100}), Base: 25}, big.NewRat(1, 25),
			"00:00:03:24"},
		{&tlc.BasicTimecode{Dynamic: at25, Interval: stepping([]int64{0}, nil), Base: 25, Start: 3}, big.NewRat(9, 1),
			"00:00:00:03"},
		{&tlc.BasicTimecode{Dynamic: at25, Interval: stepping([]int64{0, 0, 1, 1}, []int64{12, 60, 60, 25}), Base: 25,
			Start: 1079990}, big.NewRat(1, 25), "00:00:00:16"},
		{&tlc.MediaCount{Dynamic: at25, Count: 1<<53 + 1}, big.NewRat(2, 25), "9007199254740995"},
		{&tlc.EdgeCode{Dynamic: tlc.Dynamic{Rate: fps24}, Start: 15, Film: tlc.Film35mm, Header: []byte("KJ12")},
			big.NewRat(1, 12), "KJ12 0001+01"},
		{&tlc.EdgeCode{Dynamic: at25, Start: 41, Film: tlc.Film16mm, Format: tlc.EdgeKeycode}, nil, "0002+01"},
		{&tlc.PTP{Dynamic: tlc.Dynamic{Rate: nanosecond}, Time: lastNanosecond}, big.NewRat(1, 25),
			"1970-01-01T00:01:00.039999999 TAI"},
		{&tlc.PTP{Dynamic: at25, Interval: stepping([]int64{0, 4e7}, nil), Time: lastNanosecond}, big.NewRat(1, 25),
			"1970-01-01T00:01:00.039999999 TAI"},
		{&tlc.PTP{Dynamic: at25, Time: lastNanosecond}, big.NewRat(1, 25), "1970-01-01T00:01:00.000000000 TAI"},
		{&tlc.NTP{Dynamic: tlc.Dynamic{Rate: imf.Rate{Num: 1, Den: 1}}, Seconds: 2208988799}, big.NewRat(49, 25),
			"1970-01-01T00:00:00Z"},
		{&tlc.Unknown{Name: "HouseCode", Base: timecodeAt(fps25, 0, false)}, big.NewRat(1, 1), "00:00:01:00"},
		{&tlc.SourceName{Name: "A001"}, big.NewRat(9, 1), "A001"},
	} {
		e := eventOf(fps25, c.item)
		cut := testkit.Must(tlcbridge.Cut(e, c.seconds, nil))
		if got := testkit.Must(tlcbridge.LabelAt(e, c.seconds)); got != c.want || cut.Summary() != c.want {
			t.Errorf("%s after %v s: %q, and %q when cut; want %q", c.item, c.seconds, got, cut.Summary(), c.want)
		}
	}
	_, err := tlcbridge.LabelAt(eventOf(fps25, &tlc.MediaCount{Dynamic: at25, Count: 1<<63 - 1}), big.NewRat(1, 1))
	if err == nil {
		t.Error("a count overflows in silence")
	}
}

func TestCutLeavesOtherFields(t *testing.T) {
	foreign := simplescheme.Field{Namespace: "urn:example", Name: "label", Value: "mine"}
	plain := simplescheme.Event{ID: "e", Fields: simplescheme.Fields{foreign}}
	got := testkit.Must(tlcbridge.Cut(plain, big.NewRat(1, 1), nil))
	if !reflect.DeepEqual(got, plain) || testkit.Must(tlcbridge.LabelAt(plain, nil)) != "" {
		t.Errorf("got %v", got)
	}
	e := eventOf(fps25, timecodeAt(fps25, 0, false))
	e.Fields = append(e.Fields, foreign)
	cut := testkit.Must(tlcbridge.Cut(e, big.NewRat(1, 1), nil))
	if !reflect.DeepEqual(cut.Fields.In("urn:example"), plain.Fields) || e.Summary() != "00:00:00:00" {
		t.Errorf("%v became %v", e, cut)
	}
}

// restore returns the tracks of one event that has been put in a document.
func restore(e simplescheme.Event, rate imf.Rate, start, end int64, own imf.Rate, env imf.Env) []*tlc.Track {
	doc, _ := eventsOf(trackOf(own), rate)
	e.Start, e.End = simplescheme.At(start), simplescheme.At(end)
	doc.Events = simplescheme.EventsOf(e)
	return testkit.Must(tlcbridge.ToTLC(doc, env))
}

func TestCutInsideAFrame(t *testing.T) {
	item := &tlc.ST12Timecode{BasicTimecode: *timecodeAt(fps25, 100, false), TimeBits: []uint32{0, 1, 2, 3, 4, 5},
		UserBits: []uint32{7}}
	item.Duration = new(int64(6))
	env, found := testkit.Env("")
	cut := testkit.Must(tlcbridge.Cut(eventOf(fps25, item), big.NewRat(3, 50), big.NewRat(4, 50)))
	got := restore(cut, fps50, 20, 24, fps25, env)
	part := func(start, length, frames int64, bits ...uint32) tlc.Segment {
		tc := timecodeAt(fps25, frames, false)
		tc.Duration = new(int64(len(bits)))
		return segmentOf(start, length, &tlc.ST12Timecode{BasicTimecode: *tc, TimeBits: bits, UserBits: []uint32{7}})
	}
	sameTracks(t, "cut", got, trackOf(fps50, part(20, 1, 101, 1), part(21, 3, 102, 2, 3)))
	if !found.Has(rule.TLCSplit) {
		t.Errorf("notes: %v", *found)
	}
}

func TestCutOfWhatCannotBeExact(t *testing.T) {
	opaque := &tlc.Unknown{Name: "Odometer", Extra: []tlc.Property{{Name: "ItemRate", Value: "25/1"}}}
	for r, item := range map[*rule.Rule]tlc.Item{rule.TLCNotAdvanced: opaque,
		rule.TLCRounded: &tlc.PTP{Dynamic: tlc.Dynamic{Rate: nanosecond}}} {
		env, found := testkit.Env("")
		cut := testkit.Must(tlcbridge.Cut(eventOf(fps2997, item), fps2997.Seconds(1), nil))
		tracks := restore(cut, fps2997, 0, 9, fps2997, env)
		if len(*found) != 1 || !found.Has(r) || len(tracks[0].Segments) != 1 {
			t.Errorf("want %s, got %v", r.Code, *found)
		}
	}
}

func TestSplitLimit(t *testing.T) {
	items := slices.Repeat([]tlc.Item{&tlc.SourceName{}}, 4000)
	items = append(items, timecodeAt(fps25, 0, false), timecodeAt(fps2997, 0, false))
	e := testkit.Must(tlcbridge.Cut(eventOf(fps25, items...), big.NewRat(1, 50), nil))
	doc, _ := eventsOf(trackOf(fps25), fps25)
	doc.Events = simplescheme.EventsOf(e)
	if _, err := tlcbridge.ToTLC(doc, imf.Env{}); err == nil || !strings.Contains(err.Error(), "added segments") {
		t.Errorf("got %v", err)
	}
}

// TestCutsKeepEveryFrame rescales, cuts twice, moves and re-rates an event, and
// compares its labels with those counted from the start of the source.
func TestCutsKeepEveryFrame(t *testing.T) {
	for seed := range uint64(60) {
		d := dice{rand.New(rand.NewPCG(seed, 3))}
		own := d.rate()
		rate := pick(d, fps24, fps25, fps2997)
		frames := pick(d, fps24, fps25, fps2997)
		counts := pick(d, fps25, fps50)
		begin, first := d.Int64N(1000), d.Int64N(2e6)
		counter := &tlc.MediaCount{Dynamic: tlc.Dynamic{Rate: counts}}
		segment := segmentOf(begin, 1e6, timecodeAt(frames, first, frames == fps2997), counter)
		_, events := eventsOf(trackOf(own, segment), rate)
		heads, length := [2]int64{d.Int64N(3), d.Int64N(50)}, 1+d.Int64N(40)
		e := testkit.Must(tlcbridge.Cut(events[0], rate.Seconds(heads[0]), nil))
		e = testkit.Must(tlcbridge.Cut(e, rate.Seconds(heads[1]), rate.Seconds(length)))

		fine, start := imf.Rate{Num: rate.Num * 2, Den: rate.Den}, d.Int64N(200)-100
		tracks := restore(e, fine, start, start+2*length, own, imf.Env{})
		track := testkit.Must(tlc.Read(writeLabels(tracks, tlc.JSON), tlc.JSON, tlc.Options{}, imf.Env{}))[0]
		for i := range 2 * length {
			elapsed := rate.Seconds(testkit.Must(events[0].Start.Int64()) + heads[0] + heads[1])
			elapsed.Add(elapsed, fine.Seconds(i)).Sub(elapsed, own.Seconds(begin))
			if elapsed.Sign() < 0 {
				continue // the event was rounded to start before its segment
			}
			frame, _, _ := frames.Count(elapsed)
			count, _, _ := counts.Count(elapsed)
			want := timecodeAt(frames, first+frame, frames == fps2997).String() + " " + big.NewInt(count).String()
			if got := testkit.Must(tlcbridge.LabelAt(e, fine.Seconds(i))); got != want {
				t.Fatalf("seed %d: LabelAt count %d is %q, want %q", seed, i, got, want)
			}
			if got := labelOfTrack(track, fine.Seconds(start+i)); got != want {
				t.Fatalf("seed %d: ToTLC has %q at count %d, want %q", seed, got, i, want)
			}
		}
	}
}

func labelOfTrack(t *tlc.Track, seconds *big.Rat) string {
	for _, s := range t.Segments {
		since := new(big.Rat).Sub(seconds, t.EditRate.Seconds(s.Start))
		if since.Sign() >= 0 && since.Cmp(t.EditRate.Seconds(*s.Duration)) < 0 {
			return testkit.Must(s.Label.Between(new(big.Rat), since, nil)).String()
		}
	}
	return ""
}

// Events that were edited by hand are cut and restored, or refused.
func FuzzEvents(f *testing.F) {
	doc := testkit.Must(tlcbridge.FromTLC(manySegments(2), imf.Rate{Num: 24, Den: 1}, imf.Env{}))
	f.Add(writeEvents(doc, simplescheme.JSON))
	const label = `{"TLXmediaCount":{"count":0,"rate":[50,1]},"TLXptpTimestamp":{"ptpTime":[1,2]},
		"TLXst12":{"timeAddress":[1,2,3,4]},"x":{"y":1}}`
	doc = testkit.Must(tlcbridge.FromTLX(imf.NewSource("", []byte(label)), imf.Rate{}, imf.Env{}))
	f.Add(writeEvents(doc, simplescheme.JSON))
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := simplescheme.Read(imf.NewSource("events", data), imf.Env{})
		if err != nil {
			return
		}
		events, _ := doc.Collect()
		head := big.NewRat(1, 70)
		for i, e := range events {
			want, errAt := tlcbridge.LabelAt(e, head)
			cut, err := tlcbridge.Cut(e, head, nil)
			if errAt != nil || err != nil {
				continue
			}
			if got, err := tlcbridge.LabelAt(cut, nil); got != want {
				t.Fatalf("the cut starts with %q, not %q: %v", got, want, err)
			}
			events[i] = cut
		}
		doc.Events = simplescheme.EventsOf(events...)
		if tracks, err := tlcbridge.ToTLC(doc, imf.Env{}); err == nil {
			_ = tlc.Write(io.Discard, tracks, tlc.KLV, imf.Env{}) // it may refuse, but must not panic
		}
	})
}
