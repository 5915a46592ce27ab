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
	add := func(name, value string) {
		fields = append(fields, simplescheme.Field{Namespace: TLXURI, Name: name, Value: value})
	}
	add("label", t.label())
	add("unitRate", t.Rate.String())
	add("units", strconv.FormatInt(t.Length, 10))
	if t.CountStep != 1 {
		add("countStep", strconv.FormatInt(t.CountStep, 10))
	}
	for _, p := range t.phases() {
		if p.value.Valid() {
			add(p.name, p.value.String())
		}
	}
	first := tlx.MarshalFields(&t.First)
	return append(fields, simplescheme.Field{Namespace: TLXURI, Name: "first", Kind: simplescheme.Group, Fields: first})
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
	t.Rate, err = imf.ParseRate(own.Get("unitRate").Value)
	if err != nil || !tlxrun.Usable(t.Rate) {
		return errors.New("unitRate must be like 25/1, with terms of 32 bits")
	}
	t.Length, err = strconv.ParseInt(own.Get("units").Value, 10, 64)
	if err != nil || t.Length < 1 {
		return errors.New("units must be a whole number from 1")
	}
	t.CountStep, err = strconv.ParseInt(cmp.Or(own.Get("countStep").Value, "1"), 10, 64)
	if err != nil || t.CountStep < 1 {
		return errors.New("countStep must be a whole number from 1")
	}
	for _, p := range t.phases() {
		err := p.value.UnmarshalText([]byte(own.Get(p.name).Value))
		isOneOrMore := p.value.Valid() && p.value.Num >= p.value.Den
		if err != nil || isOneOrMore {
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
	code, rate := t.Timecode()
	if rate.Valid() {
		parts = append(parts, code.String())
	} else if l.TimeAddress.Set {
		a := l.TimeAddress.Value
		parts = append(parts, fmt.Sprintf("%02d:%02d:%02d:%02d", a[0], a[1], a[2], a[3]))
	}
	if l.Count.Set {
		parts = append(parts, strconv.FormatInt(l.Count.Value, 10))
	}
	if l.PTPTime.Set {
		ptp := tlc.PTP{Time: tlxPTPCount(l)}
		parts = append(parts, ptp.String())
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

// skipSeconds returns the part of t that starts so many seconds in. An event that was
// rounded to another rate may outlast its units; the last one then holds.
func (t tlxEvent) skipSeconds(seconds *big.Rat) (_ tlxEvent, err error) {
	if seconds == nil || seconds.Sign() <= 0 {
		return t, nil
	}
	whole, part := t.position(seconds)
	n := t.Length - 1
	t.phase = imf.Rate{}
	if whole.IsInt64() && whole.Int64() <= n {
		n = whole.Int64()
		if !part.Denom().IsInt64() {
			return t, fmt.Errorf("the cut is at a fraction of a media unit: %w", imf.ErrOverflow)
		}
		if part.Sign() > 0 {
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
	t, err = t.skipSeconds(offset)
	if err != nil {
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
	if err := checkCut(e, head, length); err != nil {
		return e, err
	}
	t, err = t.skipSeconds(head)
	if err != nil {
		return e, tlxEventError(e.ID, err)
	}
	if length != nil {
		whole, part := t.position(length)
		if whole.IsInt64() && whole.Int64() < t.Length {
			roundedUp := whole.Int64() + int64(part.Sign())
			t.Length = max(roundedUp, 1)
		}
	}
	foreign := slices.DeleteFunc(slices.Clone(e.Fields), isTLXField)
	e.Fields = append(t.fields(), foreign...)
	return e, nil
}
