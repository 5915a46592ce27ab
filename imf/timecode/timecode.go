// Package timecode converts between frame counts and timecode labels at any
// base, and places labels on a timeline. Drop-frame is always stated, by a
// flag or a semicolon; it is never inferred from a rate.
package timecode

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// A Timecode is the label of one frame.
type Timecode struct {
	Frames int64 // frames since 00:00:00:00
	Base   int64 // frames in a labelled second: 30 at 29.97
	Drop   bool  // drop-frame counting, which needs a Base that is a multiple of 30
}

// BaseOf returns the base that labels a rate: the rate rounded up.
func BaseOf(r imf.Rate) int64 {
	if !r.Valid() {
		return 0
	}
	return (r.Num-1)/r.Den + 1
}

// Parse reads "01:00:00:00", or with a semicolon the drop-frame "01:00:00;00".
func Parse(s string, base int64) (Timecode, error) {
	return ParseAs(s, base, strings.Contains(s, ";"))
}

// ParseAs is like [Parse] for formats that state drop-frame separately from the
// label. It accepts colons and semicolons alike.
func ParseAs(s string, base int64, drop bool) (Timecode, error) {
	n, ok := splitLabel(s)
	if !ok {
		return Timecode{}, imf.Failf("%.40q is not a timecode", s).
			Advise("write it like 01:00:00:00, or 01:00:00;00 for drop-frame")
	}
	t, err := New(n[0], n[1], n[2], n[3], base, drop)
	if err != nil {
		return Timecode{}, fmt.Errorf("timecode %.40s: %w", strings.TrimSpace(s), err)
	}
	return t, nil
}

// splitLabel returns the hours, minutes, seconds and frames that s spells.
func splitLabel(s string) (numbers [4]int64, ok bool) {
	s = strings.ReplaceAll(strings.TrimSpace(s), ";", ":")
	parts := strings.Split(s, ":")
	if len(parts) != len(numbers) {
		return numbers, false
	}
	for i, part := range parts {
		n, err := strconv.ParseUint(part, 10, 32)
		if err != nil {
			return numbers, false
		}
		numbers[i] = int64(n)
	}
	return numbers, true
}

// New returns the timecode of a label, if that label exists.
func New(hours, minutes, seconds, frames, base int64, drop bool) (Timecode, error) {
	t := Timecode{Base: base, Drop: drop}
	if err := t.Check(); err != nil {
		return Timecode{}, err
	}
	dropped := t.dropped()
	isNegative := min(hours, minutes, seconds, frames) < 0
	switch {
	case isNegative || hours > 23 || minutes > 59 || seconds > 59:
		return Timecode{}, fmt.Errorf("hours run from 0 to 23, minutes and seconds from 0 to 59")
	case frames >= base:
		return Timecode{}, imf.Failf("frames run from 0 to %d at this rate", base-1).Advise("check the rate")
	case seconds == 0 && minutes%10 != 0 && frames < dropped:
		return Timecode{}, imf.Failf("drop-frame counting skips this label").
			Advise("the minute starts at frame %d", dropped)
	}
	allMinutes := hours*60 + minutes
	shortMinutes := allMinutes - allMinutes/10
	t.Frames = (allMinutes*60+seconds)*base + frames - dropped*shortMinutes
	return t, nil
}

// Check returns an error unless Base and Drop are a possible way to count frames.
func (t Timecode) Check() error {
	switch {
	case t.Base < 1 || t.Base > math.MaxUint32:
		return fmt.Errorf("%d is not a timecode base", t.Base)
	case t.Drop && t.Base%30 != 0:
		return imf.Failf("there is no drop-frame counting at base %d, only at 29.97 and its multiples", t.Base).
			Advise("check the rate")
	}
	return nil
}

// dropped is the number of labels skipped at the start of each minute, except every
// tenth: 2 at base 30, and 4 at base 60.
func (t Timecode) dropped() int64 {
	if t.Drop && t.Base%30 == 0 {
		return t.Base / 15
	}
	return 0
}

// base returns Base within the range that Check allows, so that arithmetic with
// it neither divides by zero nor overflows.
func (t Timecode) base() int64 { return min(max(t.Base, 1), math.MaxUint32) }

func (t Timecode) framesPerTenMinutes() int64 { return 600*t.base() - 9*t.dropped() }

// FramesPerDay returns the number of frames after which labels repeat.
func (t Timecode) FramesPerDay() int64 { return 24 * 6 * t.framesPerTenMinutes() }

// Add returns the label n frames later, wrapping at midnight both ways.
func (t Timecode) Add(n int64) Timecode {
	day := t.FramesPerDay()
	sum := (t.Frames%day + n%day) % day // reduced first, so that it cannot overflow
	t.Frames = (sum + day) % day
	return t
}

// Clock returns the four numbers of the label, wrapping at midnight.
func (t Timecode) Clock() (hours, minutes, seconds, frames int64) {
	n := t.Add(0).Frames // within one day
	base, dropped := t.base(), t.dropped()
	if dropped > 0 {
		// With the skipped labels added back, n divides up as a non-drop count does.
		tenMinutes := t.framesPerTenMinutes()
		shortMinute := 60*base - dropped
		skipsInEarlierTens := 9 * (n / tenMinutes)
		skipsInThisTen := max(n%tenMinutes-dropped, 0) / shortMinute
		n += dropped * (skipsInEarlierTens + skipsInThisTen)
	}
	s := n / base
	return s / 3600, s / 60 % 60, s % 60, n % base
}

// String gives the label, with as many frame digits as the base needs.
func (t Timecode) String() string {
	h, m, s, f := t.Clock()
	b := make([]byte, 0, 20)
	for _, n := range [...]int64{h, m, s} {
		b = append(b, byte('0'+n/10), byte('0'+n%10), ':')
	}
	if t.dropped() > 0 {
		b[len(b)-1] = ';'
	}
	// Pad the frames with zeros, to two digits at least.
	for power := int64(10); power == 10 || power < t.base(); power *= 10 {
		if f < power {
			b = append(b, '0')
		}
	}
	return string(strconv.AppendInt(b, f, 10))
}
