package tlx

import (
	"errors"
	"fmt"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

// A counting is a way to number frames. A time address counts to 30 at most, so
// at higher rates several frames share one (ST 12-1 and ST 12-3).
type counting struct {
	modulus   string
	addresses int64 // in a second
	frames    int64 // in an address
}

var countings = []counting{
	{"24", 24, 1}, {"25", 25, 1}, {"30", 30, 1},
	{"48", 24, 2}, {"50", 25, 2}, {"60", 30, 2},
	{"72", 24, 3}, {"96", 24, 4}, {"100", 25, 4},
	{"120 (30x4)", 30, 4}, {"120 (24x5)", 24, 5},
}

func countingOf(modulus string) (counting, bool) {
	if i := slices.IndexFunc(countings, func(c counting) bool { return c.modulus == modulus }); i >= 0 {
		return countings[i], true
	}
	return counting{}, false
}

func countingAtBase(base int64) (counting, bool) {
	if i := slices.IndexFunc(countings, func(c counting) bool { return c.base() == base }); i >= 0 {
		return countings[i], true
	}
	return counting{}, false
}

func (c counting) base() int64 { return c.addresses * c.frames }

// subFrames lists the values of subFrame for the frames of one address. The
// frame's number stands at the top of five bits, in two of them or in three.
func (c counting) subFrames() []string {
	if c.frames == 5 {
		return []string{"00", "04", "08", "0c", "10"}
	}
	return []string{"00", "08", "10", "18"}[:c.frames]
}

// counting returns the counting of the label's modulus, or else the one that fits a base.
func (a *Attributes) counting(base int64) (counting, error) {
	if c, ok := countingOf(a.Modulus); ok {
		if c.frames == 1 && base == 2*c.addresses {
			c.frames = 2 // fields, or pairs of frames
		}
		return c, nil
	}
	c, found := countingAtBase(base)
	isAmbiguous := base == 120 && !a.DropFrame.Value // it is counted in two ways, and only 30x4 drops frames
	switch {
	case found && !isAmbiguous:
		return c, nil
	case base >= 1 && base < 30:
		return counting{"", base, 1}, nil
	}
	return counting{}, errors.New("the timecode has no modulus, and the rate does not imply one")
}

// Timecode returns the label's timecode, and how many media units share it. The
// rate is that of the media units; it is needed if the label has no modulus.
//
// Above 30 frames a second, fieldMark or subFrame is counted in: the second
// frame of address 24 at modulus 50 is frame 49 at base 50. Without them it is
// frame 24 at base 25, shared by two units.
func (a *Attributes) Timecode(rate imf.Rate) (t timecode.Timecode, units int64, err error) {
	if !a.TimeAddress.Set {
		return t, 0, errors.New("the label has no timecode")
	}
	c, err := a.counting(timecode.BaseOf(rate))
	if err != nil {
		return t, 0, err
	}
	at := a.TimeAddress.Value
	t, err = timecode.New(at[0], at[1], at[2], at[3], c.addresses, a.DropFrame.Value)
	if err != nil {
		return t, 0, fmt.Errorf("time address %v at base %d: %w", at, c.addresses, err)
	}
	var sub int64
	switch {
	case c.frames == 2 && a.FieldMark.Set:
		if a.FieldMark.Value {
			sub = 1
		}
	case c.frames > 2 && a.SubFrame != "":
		sub = int64(slices.Index(c.subFrames(), a.SubFrame))
		if sub < 0 {
			return t, 0, fmt.Errorf("subFrame %q is not one of %q, the frames of an address at modulus %s",
				a.SubFrame, c.subFrames(), c.modulus)
		}
	default:
		return t, c.frames, nil
	}
	t.Frames = t.Frames*c.frames + sub
	t.Base = c.base()
	return t, 1, nil
}

// SetTimecode is the reverse of [Attributes.Timecode]. A label that has no
// timecode yet also gets the modulus and the drop-frame flag of t. It fails
// for a base that TLX cannot count.
func (a *Attributes) SetTimecode(t timecode.Timecode) error {
	if err := t.Check(); err != nil {
		return err
	}
	if !a.TimeAddress.Set {
		if c, ok := countingAtBase(t.Base); ok {
			a.Modulus = c.modulus
		}
	}
	c, err := a.counting(t.Base)
	countable := t.Base == c.base() || t.Base == c.addresses
	if err != nil || !countable {
		return fmt.Errorf("TLX cannot count timecode at base %d", t.Base)
	}
	h, m, s, f := t.Clock()
	if t.Base != c.addresses {
		if c.frames == 2 {
			a.FieldMark = Some(f%2 == 1)
		} else {
			a.SubFrame = c.subFrames()[f%c.frames]
		}
		f /= c.frames
	}
	a.TimeAddress = Some([4]int64{h, m, s, f})
	if t.Drop != a.DropFrame.Value {
		a.DropFrame = Some(t.Drop)
	}
	return nil
}
