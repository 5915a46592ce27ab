package tlcbridge

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

// tlxLosses names what had no counterpart in a conversion between TLX and TLC.
type tlxLosses map[string]bool

// maxLosses bounds the names that are listed, as files may make up any number.
const maxLosses = 20

func (l tlxLosses) add(name string) {
	if len(l) < maxLosses {
		l[fmt.Sprintf("%.80s", name)] = true
	} else if !l[name] {
		l["others"] = true
	}
}

func (l tlxLosses) addIf(lost bool, name string) {
	if lost {
		l.add(name)
	}
}

func (l tlxLosses) report(target string, env imf.Env) {
	if len(l) > 0 {
		names := strings.Join(slices.Sorted(maps.Keys(l)), ", ")
		env.Report(rule.TLXDropped.At(imf.Place{}, "left out what %s has no counterpart for: %s", target, names))
	}
}

// addTLX is [restorer.add] for a TLX event. A segment starts each item afresh,
// so an event that starts inside a frame of timecode needs two.
func (r *restorer) addTLX(e simplescheme.Event) error {
	t, err := parseTLXEvent(e)
	if err != nil {
		return err
	}
	rest := t.asTLC(r.lost)
	if len(rest.segment.Label.Items) == 0 {
		r.foreign++
		return nil
	}
	if n := t.Lead(); n > 0 && n < t.Length {
		rest, err = r.placeLead(e, t, n)
		if err != nil {
			return eventError(e, err)
		}
	}
	if err := r.place(e, rest); err != nil {
		return eventError(e, err)
	}
	return nil
}

// placeLead gives the first n media units of an event a segment of their own, and
// returns the rest.
func (r *restorer) placeLead(e simplescheme.Event, t tlxEvent, n int64) (*tlcEvent, error) {
	head := t
	head.Length = n
	lead := head.asTLC(r.lost)
	seconds := difference(t.Rate.Seconds(n), lead.phase)
	tail, err := t.skipSeconds(seconds)
	if err != nil {
		return nil, err
	}
	rest := tail.asTLC(r.lost)
	rest.startShift = seconds

	// The lead ends so many seconds after the event starts.
	e.End = e.Start
	lead.endShift = seconds
	return rest, r.place(e, lead)
}

func (t *tlxEvent) asTLC(lost tlxLosses) *tlcEvent {
	l := &tlcEvent{startShift: new(big.Rat), endShift: new(big.Rat), phase: new(big.Rat)}
	if t.phase.Valid() {
		l.phase.Mul(big.NewRat(t.phase.Num, t.phase.Den), t.Rate.Seconds(1))
	}
	l.segment = &tlc.Segment{Label: &tlc.Label{Items: t.items(lost)}}
	return l
}

// dynamic returns the rate and duration of an item that steps at a rate, or false
// if TLC cannot state them.
func (t *tlxEvent) dynamic(name string, rate imf.Rate, lost tlxLosses) (tlc.Dynamic, bool) {
	steps, exact, err := t.Rate.Floor(t.Length, rate)
	if err != nil {
		lost.add(name + " at this rate")
		return tlc.Dynamic{}, false
	}
	if !exact {
		steps++
	}
	return tlc.Dynamic{Rate: rate, Duration: &steps}, true
}

// maxTLCSeconds is the latest PTP time of TLC. Its 48 bits are signed, unlike those of TLX.
const maxTLCSeconds = 1<<47 - 1

// items returns the TLC items of the first label, and names what they leave out.
func (t *tlxEvent) items(lost tlxLosses) []tlc.Item {
	l := &t.First
	var items []tlc.Item
	if l.TimeAddress.Set {
		code, rate := t.Timecode()
		if d, ok := t.dynamic("TLXst12", rate, lost); ok {
			basic := tlc.BasicTimecode{Dynamic: d, Start: code.Frames, Base: uint16(code.Base), Drop: code.Drop}
			items = append(items, tlxTimecodeItem(l, basic, lost))
		}
	}
	if l.Count.Set {
		if d, ok := t.dynamic("TLXmediaCount", t.CountRate(), lost); ok {
			items = append(items, &tlc.MediaCount{Dynamic: d, Count: l.Count.Value})
		}
	}
	if l.PTPTime.Value[0] > maxTLCSeconds {
		lost.add("a ptpTime past 47 bits")
	} else if l.PTPTime.Set {
		if d, ok := t.dynamic("TLXptpTimestamp", t.PTPRate(), lost); ok {
			items = append(items, &tlc.PTP{Dynamic: d, Time: tlxPTPCount(l)})
		}
	}
	if l.Name != "" {
		items = append(items, &tlc.SourceName{Name: l.Name})
	}
	if l.SourceID != "" {
		items = append(items, &tlc.SourceIdentifier{Identifier: "urn:uuid:" + l.SourceID, Kind: "UUID"})
	}
	lost.addIf(l.LocalOffset.Set, "localOffset")
	lost.addIf(l.IsLeapSecond.Value, "isLeapSecond")
	lost.addIf(l.Interval.Set, "TLXmediaUnitInterval")
	for _, x := range l.Extensions {
		lost.add(cmp.Or(x.Attribute, x.Item))
	}
	return items
}

// Flags among the digits of a time address, where ST 12-1 has them.
const (
	tlxDropFrameBit = 0x40
	tlxOtherFlags   = 0xc0808080
)

// tlxTimecodeItem returns the plainest class that holds a label's timecode.
func tlxTimecodeItem(l *tlx.Label, basic tlc.BasicTimecode, lost tlxLosses) tlc.Item {
	lost.addIf(l.ColorFrame.Value, "colorFrame")
	// At these bases the frame number includes the attribute, so it is not lost.
	countsFieldMark := basic.Base > 30 && basic.Base <= 60
	countsSubFrame := basic.Base > 60
	lost.addIf(l.FieldMark.Value && !countsFieldMark, "fieldMark")
	lost.addIf(cmp.Or(l.SubFrame, "00") != "00" && !countsSubFrame, "subFrame")
	lost.addIf(cmp.Or(l.BGFlags, "0") != "0", "bgFlags")
	lost.addIf(l.Modulus == "120 (24x5)", "the 24x5 of modulus 120")
	if l.BinaryGroups == "" && l.DBB1 == "" && l.DBB2 == "" {
		return &basic
	}
	hex := func(digits string) uint32 {
		n, _ := strconv.ParseUint(digits, 16, 32) // an absent one is 0
		return uint32(n)
	}
	a := l.TimeAddress.Value
	bits := hex(fmt.Sprintf("%02d%02d%02d%02d", a[0], a[1], a[2], a[3])) // binary-coded decimal
	if basic.Drop {
		bits |= tlxDropFrameBit
	}
	item := &tlc.ST12Timecode{BasicTimecode: basic, TimeBits: []uint32{bits}, UserBits: []uint32{hex(l.BinaryGroups)}}
	if l.DBB1 != "" || l.DBB2 != "" {
		item.DBBPairs = []uint16{uint16(hex(l.DBB1)<<8 | hex(l.DBB2))}
	}
	return item
}
