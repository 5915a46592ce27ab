package tlcbridge

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/tlxrun"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

// A tlxEvent is what the fields of a TLX event say. None of it depends on the
// event's counts or on the document's rate.
type tlxEvent struct {
	tlxrun.Run

	// phase is the part of the first media unit that lies before the event's
	// start. A zero Rate is 0.
	phase imf.Rate
}

func isTLXField(f simplescheme.Field) bool { return f.Namespace == TLXURI }

func isTLX(e simplescheme.Event) bool { return slices.ContainsFunc(e.Fields, isTLXField) }

// A tlxPhase is one of the fractions from 0 up to 1 that an event may state.
type tlxPhase struct {
	name  string
	value *imf.Rate
}

func (t *tlxEvent) phases() [3]tlxPhase {
	return [...]tlxPhase{{"unitPhase", &t.phase}, {"ptpPhase", &t.PTPPhase}, {"timecodePhase", &t.TimecodePhase}}
}

func (t tlxEvent) fields() simplescheme.Fields {
	fields := make(simplescheme.Fields, 0, 5)
	text := func(name, value string) {
		fields = append(fields, simplescheme.Field{Namespace: TLXURI, Name: name, Value: value})
	}
	text("label", t.label())
	text("unitRate", t.Rate.String())
	text("units", strconv.FormatInt(t.Length, 10))
	if t.CountStep != 1 {
		text("countStep", strconv.FormatInt(t.CountStep, 10))
	}
	for _, p := range t.phases() {
		if p.value.Valid() {
			text(p.name, p.value.String())
		}
	}
	return append(fields, simplescheme.Field{Namespace: TLXURI, Name: "first", Kind: simplescheme.Group, Fields: tlx.MarshalFields(&t.First)})
}

func parseTLXEvent(e simplescheme.Event) (tlxEvent, error) {
	var t tlxEvent
	if err := t.parse(e.Fields.In(TLXURI)); err != nil {
		return t, tlxEventError(e.ID, err)
	}
	return t, nil
}

func tlxEventError(id string, err error) error {
	return imf.Failf("TLX event %.60q: %w", id, err).Advise("correct its fields")
}

func (t *tlxEvent) parse(own simplescheme.Fields) (err error) {
	if t.Rate, err = imf.ParseRate(own.Get("unitRate").Value); err != nil || !tlxrun.Usable(t.Rate) {
		return fmt.Errorf("unitRate must be like 25/1, with terms of 32 bits")
	}
	if t.Length, err = strconv.ParseInt(own.Get("units").Value, 10, 64); err != nil || t.Length < 1 {
		return fmt.Errorf("units must be a whole number from 1")
	}
	if t.CountStep, err = strconv.ParseInt(cmp.Or(own.Get("countStep").Value, "1"), 10, 64); err != nil || t.CountStep < 1 {
		return fmt.Errorf("countStep must be a whole number from 1")
	}
	for _, p := range t.phases() {
		if err := p.value.UnmarshalText([]byte(own.Get(p.name).Value)); err != nil || p.value.Valid() && p.value.Num >= p.value.Den {
			return fmt.Errorf("%s must be a fraction between 0 and 1, like 1/3", p.name)
		}
	}
	t.First, err = tlx.UnmarshalFields(own.Get("first").Fields)
	return err
}

// label gives the first label as people read it, in the manner of TLC.
func (t *tlxEvent) label() string {
	l := &t.First
	var parts []string
	if code, rate := t.Timecode(); rate.Valid() {
		parts = append(parts, code.String())
	} else if a := l.TimeAddress.Value; l.TimeAddress.Set {
		parts = append(parts, fmt.Sprintf("%02d:%02d:%02d:%02d", a[0], a[1], a[2], a[3]))
	}
	if l.Count.Set {
		parts = append(parts, strconv.FormatInt(l.Count.Value, 10))
	}
	if l.PTPTime.Set {
		parts = append(parts, (&tlc.PTP{Time: tlxPTPCount(l)}).String())
	}
	if source := cmp.Or(l.Name, l.SourceID); source != "" {
		parts = append(parts, source)
	}
	return cmp.Or(strings.Join(parts, " "), "TLX label")
}

func tlxPTPCount(l *tlx.Label) tlc.PTPCount {
	return tlc.PTPCount{Seconds: l.PTPTime.Value[0], Nanoseconds: uint32(l.PTPTime.Value[1])}
}

// position returns the media units, whole and in part, from the start of the
// first to a time so many seconds after the event's start.
func (t *tlxEvent) position(seconds *big.Rat) (whole *big.Int, part *big.Rat) {
	units := new(big.Rat).Quo(seconds, t.Rate.Seconds(1))
	if t.phase.Valid() {
		units.Add(units, big.NewRat(t.phase.Num, t.phase.Den))
	}
	whole = new(big.Int).Div(units.Num(), units.Denom())
	return whole, units.Sub(units, new(big.Rat).SetInt(whole))
}

// from returns the part of t that starts so many seconds in. An event that was
// rounded to another rate may outlast its units; the last one then holds.
func (t tlxEvent) from(seconds *big.Rat) (_ tlxEvent, err error) {
	if seconds == nil || seconds.Sign() <= 0 {
		return t, nil
	}
	whole, part := t.position(seconds)
	n := t.Length - 1
	t.phase = imf.Rate{}
	if whole.IsInt64() && whole.Int64() <= n {
		if n = whole.Int64(); !part.Denom().IsInt64() {
			return t, fmt.Errorf("the cut is at a fraction of a media unit: %w", imf.ErrOverflow)
		} else if part.Sign() > 0 {
			t.phase = imf.Rate{Num: part.Num().Int64(), Den: part.Denom().Int64()}
		}
	}
	t.Run, err = t.Skip(n)
	return t, err
}

// tlxLabelAt is [LabelAt] for a TLX event.
func tlxLabelAt(e simplescheme.Event, offset *big.Rat) (string, error) {
	t, err := parseTLXEvent(e)
	if err != nil {
		return "", err
	}
	if t, err = t.from(offset); err != nil {
		return "", tlxEventError(e.ID, err)
	}
	return t.label(), nil
}

// tlxCut is [Cut] for a TLX event.
func tlxCut(e simplescheme.Event, head, length *big.Rat) (simplescheme.Event, error) {
	t, err := parseTLXEvent(e)
	if err != nil {
		return e, err
	}
	if head != nil && head.Sign() < 0 || length != nil && length.Sign() < 0 {
		return e, eventError(e, errors.New("a cut cannot have a negative head or length"))
	}
	if t, err = t.from(head); err != nil {
		return e, tlxEventError(e.ID, err)
	}
	if length != nil {
		if whole, part := t.position(length); whole.IsInt64() && whole.Int64() < t.Length {
			t.Length = max(whole.Int64()+int64(part.Sign()), 1)
		}
	}
	e.Fields = append(t.fields(), slices.DeleteFunc(slices.Clone(e.Fields), isTLXField)...)
	return e, nil
}
