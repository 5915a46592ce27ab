package tlc

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
)

func isTimecodeTrack(track *Property) bool {
	return track.get("EditRate") != nil && holdsTimecode(track.get("TrackSegment").members())
}

func holdsTimecode(components []Property) bool {
	return slices.ContainsFunc(components, func(c Property) bool {
		return c.Name == "Timecode" ||
			holdsTimecode(c.get("StructuralComponents").members()) ||
			holdsTimecode(c.get("InputSegment").members())
	})
}

// timecodeTimeline is a TimelineTrack, read as a TLC track.
type timecodeTimeline struct{ *Track }

func (t timecodeTimeline) bind(b *binder) {
	defaulted(b, "TrackName", &t.Name, textValue)
	defaulted(b, "TrackID", &t.ID, uint32Value)
	defaulted(b, "TrackNumber", &t.Number, uint32Value)
	required(b, "EditRate", &t.EditRate, rateValue)
	defaulted(b, "Origin", &t.Origin, int64Value)
	b.take("TrackSegment")
	b.extra = &t.Extra
}

// timecodeComponent is a Timecode set, read as an item.
type timecodeComponent struct{ *BasicTimecode }

func (t timecodeComponent) bind(b *binder) {
	b.take("ComponentDataDefinition")
	b.take("ComponentLength")
	required(b, "StartTimecode", &t.Start, int64Value)
	required(b, "FramesPerSecond", &t.Base, uint16Value)
	defaulted(b, "DropFrame", &t.Drop, boolValue)
	b.extra = &t.Extra
}

func (r *reader) timecodeTrack(from *Property) (*Track, error) {
	t := &Track{Schemes: []string{BasicTimecodeProfile}, Place: from.place}
	if err := decode(from, timecodeTimeline{t}); err != nil {
		return nil, err
	}
	t.Duration = lengthOf(from.target("TrackSegment"))
	l := layout{reader: r, Track: t}
	if err := l.addTimecode(from.get("TrackSegment").members(), nil, t.Duration); err != nil {
		return nil, err
	}
	// In TLC a segment of no length runs on, but here it labels nothing.
	hasLength := func(s Segment) bool { return s.length() > 0 }
	isEmpty := func(s Segment) bool { return s.Duration != nil && *s.Duration == 0 }
	if slices.ContainsFunc(t.Segments, hasLength) {
		t.Segments = slices.DeleteFunc(t.Segments, isEmpty)
	}
	return t, nil
}

// lengthOf returns nil for the -1 of a file that was never closed.
func lengthOf(component *Property) *int64 {
	n := memberValue(component, "ComponentLength", int64Value)
	if n >= 0 && component.get("ComponentLength") != nil {
		return &n
	}
	return nil
}

// A pulldown is what a Pulldown set says of the timecode inside it.
type pulldown struct {
	rate    imf.Rate // of the timecode, in whose frames the lengths inside are stated
	frames  int64    // laid out so far
	several bool     // it holds more than one component
	phase   int64    // the place in the cadence of the first edit unit
	comment string
}

// oneToOne lists the kinds of pulldown that give each frame one label.
var oneToOne = []string{"OneToOneNTSC", "OneToOnePAL", "OneToOneHDSixty"}

func (l *layout) newPulldown(from *Property) *pulldown {
	kind := memberValue(from, "PulldownKind", tagValue)
	direction := memberValue(from, "PulldownDirection", tagValue)
	phase := memberValue(from, "PhaseFrame", int64Value)
	p := &pulldown{
		rate:    l.EditRate,
		several: len(from.target("InputSegment").get("StructuralComponents").members()) > 1,
		comment: fmt.Sprintf("Pulldown: kind %.30s, direction %.30s, phase frame %d", kind, direction, phase),
	}
	if slices.Contains(oneToOne, kind) {
		return p
	}
	p.rate = rateAtBase(l.EditRate, firstBase(from.get("InputSegment").members()))
	// The cadence repeats when an edit unit and a frame next begin together.
	cadence := new(big.Rat).Quo(l.EditRate.Seconds(1), p.rate.Seconds(1)).Denom()
	if phase >= 0 && big.NewInt(phase).Cmp(cadence) < 0 {
		p.phase = phase
	} else {
		l.tally.Add(rule.TLCPulldownPhase, from.place, "the phase frame %d is outside the pulldown's cadence of %s "+
			"edit units and is not applied, so a label after the first may be a frame off", phase, cadence)
	}
	return p
}

// addTimecode appends the segments of components. in is the pulldown that encloses
// them, or nil, and whole the length of their container in edit units of the track.
func (l *layout) addTimecode(components []Property, in *pulldown, whole *int64) error {
	for i := range components {
		c := &components[i]
		start := l.position
		length, err := l.timecodeLength(c, in)
		if err != nil {
			return err
		}
		// A lone component takes the length of its container, unless it has its own
		// outside a pulldown, where no rounding is involved.
		hasOwnLength := valueOf(length) != 0 && in == nil
		if len(components) == 1 && whole != nil && !hasOwnLength {
			length = whole
		}
		switch {
		case c.Name == "Timecode":
			err = l.addTimecodeComponent(c, in, length)
		case c.Name == "Pulldown":
			err = l.addTimecode(c.get("InputSegment").members(), l.newPulldown(c), length)
		case isSequence(c):
			err = l.addTimecode(c.get("StructuralComponents").members(), in, length)
		}
		if err != nil {
			return err
		}
		l.position = max(l.position, addLength(start, valueOf(length)))
	}
	return nil
}

// timecodeLength returns a component's length in edit units of the track.
func (l *layout) timecodeLength(c *Property, in *pulldown) (*int64, error) {
	length := lengthOf(c)
	if length == nil || in == nil {
		return length, nil
	}
	if isSequence(c) {
		return nil, nil
	}
	// Rounding the running total keeps the errors from adding up.
	before, _, errBefore := in.rate.Nearest(in.frames, l.EditRate)
	in.frames = addLength(in.frames, *length)
	after, exact, errAfter := in.rate.Nearest(in.frames, l.EditRate)
	if err := cmp.Or(errBefore, errAfter); err != nil {
		return nil, c.place.Failf("%w", err).Advise("correct the component's length")
	}
	if !exact && in.several {
		l.tally.Add(rule.TLCRounded, c.place,
			"a timecode changes inside an edit unit of its pulled-down track, and is moved to the nearest")
	}
	return new(after - before), nil
}

// firstBase returns the base of the first timecode among the components, or 0.
func firstBase(components []Property) uint16 {
	for i := range components {
		c := &components[i]
		own := memberValue(c, "FramesPerSecond", uint16Value)
		inner := firstBase(c.get("StructuralComponents").members())
		if base := max(own, inner); base > 0 {
			return base
		}
	}
	return 0
}

func (l *layout) addTimecodeComponent(c *Property, in *pulldown, length *int64) error {
	item := &BasicTimecode{TrackNumber: new(l.Number)}
	if err := decode(c, timecodeComponent{item}); err != nil {
		return err
	}
	s := Segment{
		Start:    l.position,
		Duration: length,
		Scheme:   BasicTimecodeProfile,
		Label:    &Label{Items: []Item{item}},
		Place:    c.place,
	}
	if in != nil {
		item.Rate = in.rate
		item.Duration = lengthOf(c)
		s.Comment = in.comment
	} else {
		item.Rate = l.frameRate(item, valueOf(length), c.place)
		item.Duration = framesIn(length, l.EditRate, item.Rate)
	}
	isEmpty := length != nil && *length == 0
	if in == nil || in.phase == 0 || isEmpty {
		l.Segments = append(l.Segments, s)
		return nil
	}
	end := int64(math.MaxInt64)
	if length != nil {
		end = addLength(s.Start, *length)
	}
	phase := l.EditRate.Seconds(in.phase)
	parts, err := l.restart(s, stretch{rate: l.EditRate, start: s.Start, end: end, labelTime: phase, startTime: phase})
	l.Segments = append(l.Segments, parts...)
	return err
}

// framesIn returns how many frames a length of the track touches, or nil if that
// is not known.
func framesIn(length *int64, track, frameRate imf.Rate) *int64 {
	if length == nil {
		return nil
	}
	negated, _, err := track.Floor(-*length, frameRate) // so as to round up
	if err != nil {
		return nil
	}
	return new(-negated)
}

// rateAtBase returns the rate of timecode at a base, slowed by the same factor as
// the track: base 30 on a 23.976 track runs at 29.97.
func rateAtBase(track imf.Rate, base uint16) imf.Rate {
	r := new(big.Rat).Mul(big.NewRat(track.Num, track.Den), big.NewRat(int64(base), timecode.BaseOf(track)))
	if base == 0 || !r.Num().IsInt64() || !r.Denom().IsInt64() {
		return track
	}
	return imf.Rate{Num: r.Num().Int64(), Den: r.Denom().Int64()}
}

// leastSampleRate tells the rate of a sound track from that of any picture.
const leastSampleRate = 1000

// frameRate returns the rate at which a timecode on this track advances.
func (l *layout) frameRate(t *BasicTimecode, length int64, at imf.Place) imf.Rate {
	base := int64(t.Base)
	trackBase := timecode.BaseOf(l.EditRate)
	whole := imf.Rate{Num: base, Den: 1}
	slow := imf.Rate{Num: base * 1000, Den: 1001}
	isSound := trackBase >= leastSampleRate
	if base > 0 && !isSound && trackBase%base != 0 && base%trackBase != 0 {
		l.tally.Add(rule.TLCTimecodeBase, at,
			"timecode of base %d cannot count the frames of its track at %s", base, l.EditRate)
	}
	switch {
	case base == trackBase || base == 0:
		return l.EditRate
	case t.Drop || l.EditRate.Equal(imf.Rate{Num: trackBase * 1000, Den: 1001}):
		return slow
	case !isSound || base%6 != 0: // only bases such as 24, 30 and 60 have a slow rate
		return whole
	}
	// A sample rate says nothing of the picture's. Another track may.
	if rate, ok := l.pictureRates()[base]; ok {
		return rate
	}
	rate := whole
	_, fitsWhole, _ := l.EditRate.Floor(length, whole)
	_, fitsSlow, _ := l.EditRate.Floor(length, slow)
	if fitsSlow && !fitsWhole {
		rate = slow
	}
	l.tally.Add(rule.TLCRateAssumed, at,
		"timecode of base %d stands on a track at %s; going by its length it is taken to run at %s",
		base, l.EditRate, rate)
	return rate
}

// pictureRates returns the first rate of each base among the file's tracks.
func (r *reader) pictureRates() map[int64]imf.Rate {
	if r.rates == nil {
		r.rates = map[int64]imf.Rate{}
		for _, p := range slices.Backward(r.packages) {
			for _, track := range slices.Backward(p.tracks) {
				rate := memberValue(track, "EditRate", rateValue)
				r.rates[timecode.BaseOf(rate)] = rate
			}
		}
	}
	return r.rates
}
