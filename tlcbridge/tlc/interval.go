package tlc

import (
	"cmp"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
)

// Interval is the part of a TLCIntervalItem (4.16) that says how its value
// steps and what it is measured from. [Effective] fills in what is absent.
type Interval struct {
	Increment *Increment
	TimeScale *TimeScale
	TimeZone  *TimeZone
	Calendar  *Calendar
}

func (v *Interval) interval() *Interval { return v }

// intervalOf returns nil for an item whose class has no Interval.
func intervalOf(item Item) *Interval {
	if has, ok := item.(interface{ interval() *Interval }); ok {
		return has.interval()
	}
	return nil
}

func (v *Interval) bindInterval(b *binder) {
	child(b, "IntervalIncrement", "TLCIncrement", &v.Increment)
	child(b, "IntervalTimeScale", "TLCTimeScale", &v.TimeScale)
	child(b, "IntervalTimeZone", "TLCTimeZone", &v.TimeZone)
	child(b, "IntervalCalendar", "TLCCalendar", &v.Calendar)
}

// An Increment is a TLCIncrement (4.17). Each step adds Amounts to the members
// of the value, last first; a member that reaches its modulus, unless that is
// 0, carries into the one before.
type Increment struct {
	Property mxf.UL
	Amounts  []int64
	Moduli   []int64
	Flags    []uint32
	Extra    []Property
}

func (c *Increment) bind(b *binder) {
	required(b, "IncrementProperty", &c.Property, labelValue)
	unlessEmpty(b, "IncrementAmounts", &c.Amounts, int64Array)
	unlessEmpty(b, "IncrementModuli", &c.Moduli, int64Array)
	unlessEmpty(b, "IncrementFlags", &c.Flags, uint32Array)
	b.extra = &c.Extra
}

// A TimeScale is a TLCTimeScale (4.18).
type TimeScale struct {
	Tag         string
	Offset      *int64 // in edit units
	Upstream    string
	Resolution  *imf.Rate // a number of edit units; any rational
	Precision   *imf.Rate // likewise
	LeapSeconds *int8
	Extra       []Property
}

func (s *TimeScale) bind(b *binder) {
	unlessZero(b, "TimeScaleTag", &s.Tag, tagValue)
	optional(b, "TimeScaleOffset", &s.Offset, int64Value)
	unlessZero(b, "TimeScaleUpstream", &s.Upstream, tagValue)
	optional(b, "TimeScaleResolution", &s.Resolution, rationalValue)
	optional(b, "TimeScalePrecision", &s.Precision, rationalValue)
	optional(b, "TimeScaleLeapSeconds", &s.LeapSeconds, int8Value)
	b.extra = &s.Extra
}

// A TimeZone is a TLCTimeZone (4.19).
type TimeZone struct {
	Tag      string
	Offset   *int32 // in minutes
	Upstream string
	Extra    []Property
}

func (z *TimeZone) bind(b *binder) {
	unlessZero(b, "TimeZoneTag", &z.Tag, tagValue)
	optional(b, "TimeZoneOffset", &z.Offset, int32Value)
	unlessZero(b, "TimeZoneUpstream", &z.Upstream, tagValue)
	b.extra = &z.Extra
}

// A Calendar is a TLCCalendar (4.20).
type Calendar struct {
	Tag      string
	Offset   *int32 // in days
	Upstream string
	Extra    []Property
}

func (c *Calendar) bind(b *binder) {
	unlessZero(b, "CalendarTag", &c.Tag, tagValue)
	optional(b, "CalendarOffset", &c.Offset, int32Value)
	unlessZero(b, "CalendarUpstream", &c.Upstream, tagValue)
	b.extra = &c.Extra
}

// The tags that stand for no time scale, zone or calendar.
const (
	tagUnknown = "Unknown"
	tagNone    = "None"
)

// Effective returns an item's Interval with the defaults of its class and of
// Tables 34, 37 and 40 in place of every absent set, tag and increment. It
// reports false for an item that has no Interval.
func Effective(item Item) (Interval, bool) {
	item = knownPart(item)
	v := intervalOf(item)
	if v == nil {
		return Interval{}, false
	}
	c := classOf(item.Class())
	scale := TimeScale{Upstream: c.upstream.timeScale}
	zone := TimeZone{Upstream: c.upstream.timeZone}
	calendar := Calendar{Upstream: c.upstream.calendar}
	if v.TimeScale != nil {
		scale = *v.TimeScale
	}
	if v.TimeZone != nil {
		zone = *v.TimeZone
	}
	if v.Calendar != nil {
		calendar = *v.Calendar
	}
	scale.Tag = cmp.Or(scale.Tag, tagUnknown)
	scale.Upstream = cmp.Or(scale.Upstream, "TAI")
	zone.Tag = cmp.Or(zone.Tag, tagUnknown)
	zone.Upstream = cmp.Or(zone.Upstream, "UTC")
	calendar.Tag = cmp.Or(calendar.Tag, tagUnknown)
	calendar.Upstream = cmp.Or(calendar.Upstream, "Gregorian")
	increment := incrementOf(item)
	if v.Increment == nil {
		increment.Property = mxf.LookupClass(item.Class()).Property(c.value).Key
	}
	return Interval{&increment, &scale, &zone, &calendar}, true
}

// incrementOf returns the increment of a dynamic item, with the defaults that
// bear on a step. That of Property is left to [Effective].
func incrementOf(item Item) Increment {
	c := Increment{Amounts: []int64{1}, Moduli: []int64{0}, Flags: []uint32{0}}
	switch item := item.(type) {
	case *PTP, *ST2059PTP:
		c.Amounts = []int64{0, 1}
		c.Moduli = []int64{0, nanosPerSecond}
	case timecodeItem:
		if item.Timecode().Drop {
			c.Flags[0] = 1
		}
	}
	v := intervalOf(item)
	if v == nil || v.Increment == nil {
		return c
	}
	own := *v.Increment
	if len(own.Amounts) == 0 {
		own.Amounts = c.Amounts
		if len(own.Moduli) > len(c.Amounts) { // only the last member steps
			own.Amounts = append(make([]int64, len(own.Moduli)-1), 1)
		}
	}
	if len(own.Moduli) == 0 {
		own.Moduli = c.Moduli
	}
	if len(own.Flags) == 0 {
		own.Flags = c.Flags
	}
	return own
}
