package imf

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// ErrOverflow is wrapped by every error about a count that 64 bits cannot hold.
var ErrOverflow = errors.New("the count does not fit in 64 bits")

// A Rate is an exact number of edit units a second. It keeps the terms it was
// given, so compare rates with [Rate.Equal]. The zero Rate means "not known".
type Rate struct {
	Num, Den int64
}

// ParseRate reads "25", "25/1", "25 1", "25:1", or a customary decimal such as
// "23.976" or "29.97", which stands for its exact 1001 fraction.
func ParseRate(s string) (Rate, error) {
	r := parseRate(strings.TrimSpace(s))
	if !r.Valid() {
		return Rate{}, Failf("%.40q is not a rate", s).Advise("write it like 25, 29.97 or 24000/1001")
	}
	return r, nil
}

// parseRate returns a Rate that is not valid if s has none of the forms.
func parseRate(s string) Rate {
	if i := strings.IndexAny(s, "/:"); i >= 0 {
		return Rate{parsePositive(s[:i]), parsePositive(s[i+1:])}
	}
	if terms := strings.Fields(s); len(terms) == 2 {
		return Rate{parsePositive(terms[0]), parsePositive(terms[1])}
	}
	return decimalRate(s)
}

// parsePositive returns 0 unless s is a positive decimal integer.
func parsePositive(s string) int64 {
	n, err := strconv.ParseUint(strings.TrimSpace(s), 10, 63)
	if err != nil {
		return 0
	}
	return int64(n)
}

// decimalRate knows whole rates, halves and the 1001 family. Any other decimal
// is probably a rounded figure, and taking it literally would drift.
func decimalRate(s string) Rate {
	whole, frac, _ := strings.Cut(strings.Replace(s, ",", ".", 1), ".")
	n := parsePositive(whole)
	frac = strings.TrimRight(frac, "0")
	hasThousands := strings.HasSuffix(s, ",000") // 48,000 is not 48
	switch {
	case frac == "" && !hasThousands:
		return Rate{n, 1}
	case n == 0 || n > 1000:
		return Rate{}
	case frac == "5":
		return Rate{2*n + 1, 2}
	case len(frac) >= 2 && (n+1)%6 == 0: // just under 24, 30, 48, 60 and so on
		r := Rate{(n + 1) * 1000, 1001}
		if r.hasDecimals(frac) {
			return r
		}
	}
	return Rate{}
}

// hasDecimals reports whether frac is what follows the decimal point of r,
// either rounded or cut off.
func (r Rate) hasDecimals(frac string) bool {
	digits := min(len(frac), 9) // programs print floats, whose tail is noise
	_, rounded, _ := strings.Cut(r.rat().FloatString(digits), ".")
	_, long, _ := strings.Cut(r.rat().FloatString(20), ".")
	return frac[:digits] == rounded || frac[:digits] == long[:digits]
}

// Valid reports whether both terms are positive.
func (r Rate) Valid() bool { return r.Num > 0 && r.Den > 0 }

// String gives the form "24000/1001".
func (r Rate) String() string {
	return strconv.FormatInt(r.Num, 10) + "/" + strconv.FormatInt(r.Den, 10)
}

// Spaced gives the form "24000 1001" of a CPL and of the Simple Scheme.
func (r Rate) Spaced() string { return strings.Replace(r.String(), "/", " ", 1) }

// MarshalText gives the form of [Rate.String], or nothing for the zero Rate.
func (r Rate) MarshalText() ([]byte, error) {
	if r == (Rate{}) {
		return nil, nil
	}
	return []byte(r.String()), nil
}

// UnmarshalText reads what [ParseRate] reads; no text gives the zero Rate.
func (r *Rate) UnmarshalText(b []byte) (err error) {
	if len(b) == 0 {
		*r = Rate{}
		return nil
	}
	*r, err = ParseRate(string(b))
	return err
}

// Equal reports whether r and o have the same value, as 50/2 and 25/1 do.
func (r Rate) Equal(o Rate) bool {
	if !r.Valid() || !o.Valid() {
		return r == o
	}
	return r.Compare(o) == 0
}

// Compare orders two valid rates by value, as [cmp.Compare] does.
func (r Rate) Compare(o Rate) int {
	// The cross products are taken in 128 bits, so they cannot overflow.
	leftHigh, leftLow := bits.Mul64(uint64(r.Num), uint64(o.Den))
	rightHigh, rightLow := bits.Mul64(uint64(o.Num), uint64(r.Den))
	return cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
}

// MultipleOf reports whether r is a whole multiple of o, one included.
func (r Rate) MultipleOf(o Rate) bool {
	return r.Valid() && o.Valid() && new(big.Rat).Quo(r.rat(), o.rat()).IsInt()
}

// Seconds returns the time of a count of edit units, or 0 if r is not valid.
func (r Rate) Seconds(count int64) *big.Rat {
	if !r.Valid() {
		return new(big.Rat)
	}
	t := new(big.Rat).SetInt64(count)
	return t.Quo(t, r.rat())
}

// Count returns the edit unit that holds a time, and whether the time is that
// unit's first instant.
func (r Rate) Count(seconds *big.Rat) (count int64, exact bool, err error) {
	if !r.Valid() {
		return 0, false, fmt.Errorf("%s is not a rate", r)
	}
	t := new(big.Rat).Mul(seconds, r.rat())
	floor := new(big.Int).Div(t.Num(), t.Denom())
	if !floor.IsInt64() {
		return 0, false, Failf("%.40s at %s: %w", floor.String(), r, ErrOverflow)
	}
	return floor.Int64(), t.IsInt(), nil
}

// Floor restates a count of r at another rate, rounding down, and reports
// whether nothing was rounded.
func (r Rate) Floor(count int64, to Rate) (n int64, exact bool, err error) {
	return r.rescale(count, to, false)
}

// Nearest is like [Rate.Floor] but rounds to the nearest unit, halves up.
func (r Rate) Nearest(count int64, to Rate) (n int64, exact bool, err error) {
	return r.rescale(count, to, true)
}

func (r Rate) rescale(count int64, to Rate, nearest bool) (int64, bool, error) {
	if !r.Valid() || !to.Valid() {
		return 0, false, fmt.Errorf("cannot convert from rate %s to rate %s", r, to)
	}
	if r == to {
		return count, true, nil
	}
	if n, exact, ok := r.rescaleSmall(count, to, nearest); ok {
		return n, exact, nil
	}
	t := r.Seconds(count)
	n, exact, err := to.Count(t)
	if err != nil || exact || !nearest {
		return n, exact, err
	}
	half := new(big.Rat).Mul(to.Seconds(1), big.NewRat(1, 2))
	n, _, err = to.Count(t.Add(t, half))
	return n, false, err
}

// rescaleSmall is the fast path of rescale, for counts and rates that need no big
// numbers, as real ones do not. For any others, ok is false.
func (r Rate) rescaleSmall(count int64, to Rate, nearest bool) (n int64, exact, ok bool) {
	if count < 0 || max(r.Num, r.Den, to.Num, to.Den) > math.MaxInt32 {
		return 0, false, false
	}
	divisor := uint64(r.Num * to.Den)
	high, low := bits.Mul64(uint64(count), uint64(r.Den*to.Num))
	if high >= divisor { // the quotient needs more than 64 bits
		return 0, false, false
	}
	quotient, remainder := bits.Div64(high, low, divisor)
	if quotient >= math.MaxInt64 {
		return 0, false, false
	}
	if nearest && 2*remainder >= divisor {
		quotient++
	}
	return int64(quotient), remainder == 0, true
}

func (r Rate) rat() *big.Rat { return big.NewRat(r.Num, r.Den) }
