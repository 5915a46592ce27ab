package simplescheme

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
)

// maxCountDigits keeps arithmetic on a count cheap; 64 bits take 19 digits.
const maxCountDigits = 1000

// A Count is a number of edit units from the zero point of a timeline. It may
// be negative and may exceed 64 bits (A.5). The zero Count is absent, which is
// not the same as At(0). Counts can be compared with ==.
type Count struct {
	n    int64
	huge string // the decimal form, if n cannot hold it
	set  bool
}

// At returns the count n.
func At(n int64) Count { return Count{n: n, set: true} }

// ParseCount reads a decimal integer of up to 1,000 digits.
func ParseCount(s string) (Count, error) {
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return At(n), nil
	}
	if len(s) > maxCountDigits {
		return Count{}, fmt.Errorf("a count of %d characters is past the limit of %d", len(s), maxCountDigits)
	}
	n, ok := new(big.Int).SetString(s, 10)
	if !ok {
		return Count{}, fmt.Errorf("%.40q is not a whole number", s)
	}
	return Count{huge: n.String(), set: true}, nil
}

// IsSet reports whether the count is present.
func (c Count) IsSet() bool { return c.set }

// Int64 returns the count. It fails if the count is absent, and with
// [imf.ErrOverflow] if it is too large.
func (c Count) Int64() (int64, error) {
	switch {
	case !c.set:
		return 0, errors.New("the count is absent")
	case c.huge != "":
		return 0, fmt.Errorf("%.40s: %w", c.huge, imf.ErrOverflow)
	}
	return c.n, nil
}

// Big returns the count, or nil if it is absent.
func (c Count) Big() *big.Int {
	if !c.set {
		return nil
	}
	n := big.NewInt(c.n)
	if c.huge != "" {
		n.SetString(c.huge, 10)
	}
	return n
}

// Compare orders two counts. An absent count compares as 0.
func (c Count) Compare(o Count) int {
	if c.huge == "" && o.huge == "" {
		return cmp.Compare(c.n, o.n)
	}
	c.set, o.set = true, true
	return c.Big().Cmp(o.Big())
}

// MarshalText gives the form of [Count.String].
func (c Count) MarshalText() ([]byte, error) { return c.append(nil), nil }

// UnmarshalText reads what [ParseCount] reads; no text gives the absent count.
func (c *Count) UnmarshalText(b []byte) (err error) {
	*c = Count{}
	if len(b) > 0 {
		*c, err = ParseCount(string(b))
	}
	return err
}

func (c Count) append(dst []byte) []byte {
	if !c.set || c.huge != "" {
		return append(dst, c.huge...)
	}
	return strconv.AppendInt(dst, c.n, 10)
}

// String gives the decimal form, or "" if the count is absent.
func (c Count) String() string { return string(c.append(make([]byte, 0, 20))) }
